"use strict";
const element = (id) => document.getElementById(id);
const data = JSON.parse(element("data").textContent);
const { first, last, moves, energies, frames } = data;
const bases = data.sequence?.replaceAll("&", "");
const inView = (position) => first <= position && position <= last;
const column = (position) => position - 1 + data.breaks.filter((cut) => cut < position).length;
const roleOf = (op) => (op === "add" ? "added" : "removed");
const breaksInView = data.breaks.filter((cut) => first <= cut && cut < last);
const [lowest, highest] = [Math.min(...energies), Math.max(...energies)];

let frame = 0;
let timer = null;
let arcs, profile; // what each drawing gives back: how to show a step in it

function add(parent, name, attributes, text = "") {
  const child = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) child.setAttribute(key, value);
  child.textContent = text;
  return parent.appendChild(child);
}

function clear(id, width, height) {
  const svg = element(id);
  svg.replaceChildren();
  svg.setAttribute("width", width);
  svg.setAttribute("height", height);
  return svg;
}

function roundValues(low, high, least) {
  const power = 10 ** Math.floor(Math.log10(least));
  const interval = power * [1, 2, 5, 10].find((factor) => factor * power >= least);
  const values = [];
  for (let k = Math.ceil(low / interval); k * interval <= high; k++) values.push(+(k * interval).toFixed(4));
  return values;
}

function drawArcs(width) {
  const columns = last - first + 1;
  const pairs = [...data.shared, ...moves.map(([, i, j]) => [i, j])];
  const radius = ([i, j]) => (inView(i) && inView(j) ? (j - i) / 2 : (inView(i) || inView(j)) * Math.min((j - i) / 2, columns / 4));
  const tallest = Math.max(1, ...pairs.map(radius));
  const pitch = Math.min((width - 44) / columns, Math.max(innerHeight - 470, 220) / tallest, 32);
  const lettered = bases && pitch >= 6.5;
  const x = (position) => width / 2 + (position - (first + last) / 2) * pitch;
  const [left, right, y] = [x(first - 0.5), x(last + 0.5), Math.max(tallest * pitch, 10) + 4];
  const ruler = y + (lettered ? 17 : 0);
  const svg = clear("arcs", width, ruler + 36);
  const stroke = Math.min(Math.max(0.55 * pitch, 0.6), 2.5);

  const view = { x: left, y: 0, width: right - left, height: y };
  const layer = add(svg, "svg", { ...view, viewBox: Object.values(view).join(" "), "stroke-width": stroke });
  const semicircle = (i, j) => (inView(i) || inView(j) ? `M${x(i)} ${y}A1 1 0 0 1 ${x(j)} ${y}` : "");
  const arc = (i, j, role) => add(layer, "path", { d: semicircle(i, j), class: role, "data-pair": `${i}-${j}` });
  for (const [i, j] of data.shared) arc(i, j, "shared");
  const changing = moves.map(([op, i, j]) => arc(i, j, roleOf(op)));
  const outline = add(layer, "path", { "stroke-width": Math.max(stroke, 1.2) + 2 });
  const latest = add(layer, "path", { "stroke-width": Math.max(stroke, 1.2) });

  add(svg, "path", { d: `M${left} ${y}H${right}` });
  for (const cut of breaksInView) {
    add(svg, "rect", { x: x(cut + 0.5) - 3, y: y - 1, width: 6, height: 2, fill: "white" });
    add(svg, "path", { d: `M${x(cut + 0.5)} ${y - 8}v12`, "stroke-width": 2, class: "break" });
  }
  if (first === 1) add(svg, "text", { x: left - 9, y, class: "tick" }, "5′");
  if (last === data.length) add(svg, "text", { x: right + 9, y, class: "tick" }, "3′");
  for (let position = first; lettered && position <= last; position++) {
    const size = Math.min(13, pitch * 1.55);
    add(svg, "text", { x: x(position), y: y + 14, class: "base", "font-size": size }, bases[position - 1]);
  }
  const apart = (String(last).length * 8 + 10) / pitch;
  for (const tick of [first, ...roundValues(first + apart, last, Math.max(apart * 1.4, 5))]) {
    add(svg, "path", { d: `M${x(tick)} ${ruler}v4` });
    add(svg, "text", { x: x(tick), y: ruler + 17, class: "tick" }, tick);
  }
  add(svg, "text", { x: width / 2, y: ruler + 32 }, "Position (nt)");

  return {
    show(step) {
      moves.forEach(([op], k) => (changing[k].style.display = (op === "add") === k < step ? "" : "none"));
      const [op, i, j] = moves[step - 1] ?? [];
      latest.setAttribute("d", op ? semicircle(i, j) : "");
      latest.setAttribute("class", op === "add" ? "added" : "gone");
      outline.setAttribute("d", op === "add" ? semicircle(i, j) : "");
    },
  };
}

function drawProfile(width) {
  const [left, right, top, bottom] = [72, width - 66, 12, 140];
  const svg = clear("profile", width, bottom + 42);
  const [low, high] = lowest < highest ? [lowest, highest] : [lowest - 1, highest + 1];
  const steps = Math.max(moves.length, 1);
  const x = (step) => left + (step / steps) * (right - left);
  const y = (energy) => bottom - ((energy - low) / (high - low)) * (bottom - top);

  add(svg, "path", { d: `M${left - 10} ${top - 6}V${bottom + 8}H${right + 6}` });
  for (const tick of roundValues(0, moves.length, Math.max((steps * 50) / (right - left), 1))) {
    add(svg, "path", { d: `M${x(tick)} ${bottom + 8}v4` });
    add(svg, "text", { x: x(tick), y: bottom + 24, class: "tick" }, tick);
  }
  const whole = energies.every(Number.isInteger);
  for (const tick of roundValues(low, high, Math.max((high - low) / 6, +whole))) {
    add(svg, "path", { d: `M${left - 10} ${y(tick)}h-4` });
    const place = { x: left - 16, y: y(tick) + 4, class: "tick", style: "text-anchor: end" };
    add(svg, "text", place, String(tick).replace("-", "−"));
  }
  add(svg, "text", { x: (left + right) / 2, y: bottom + 38 }, "Step");
  add(svg, "text", { transform: `translate(12 ${(bottom + 42) / 2}) rotate(-90)` }, data.energyLabel);

  const [start, saddle] = [y(energies[0]), y(highest)];
  add(svg, "path", { d: `M${left} ${start}H${right + 14}M${x(data.saddle)} ${saddle}H${right + 14}`, class: "guide" });
  add(svg, "path", { d: `M${right + 11} ${start}V${saddle}` });
  ["barrier", ...data.barrier.split("\u00a0")].forEach((word, line) => {
    const place = { x: right + 16, y: Math.max((start + saddle) / 2 - 10, 12) + 14 * line };
    add(svg, "text", { ...place, "font-size": 11, style: "text-anchor: start" }, word);
  });
  if (data.bound !== null) add(svg, "path", { d: `M${left} ${y(data.bound)}H${right}`, class: "bound" });
  const point = (step) => `${x(step)} ${y(energies[step])}`;
  for (const role of ["removed", "added"]) {
    const segments = moves.map(([op], k) => (roleOf(op) === role ? `M${point(k)}L${point(k + 1)}` : ""));
    add(svg, "path", { d: segments.join(""), class: role, "stroke-width": 2, "stroke-linecap": "round" });
  }
  add(svg, "path", { d: `M${point(data.saddle)}m0 -6l6 6l-6 6l-6 -6z`, class: "saddle" });
  const marker = add(svg, "circle", { id: "marker", r: 7 });

  return {
    stepAt: (offset) => ((offset - left) / (right - left)) * steps,
    show(step) {
      marker.setAttribute("cx", x(step));
      marker.setAttribute("cy", y(energies[step]));
    },
  };
}

function drawLegend() {
  const line = (kind, width = 3) => ({ d: "M0 6h22", class: kind, "stroke-width": width });
  const keys = [
    ["removed pair", moves.length, line("removed")],
    ["added pair", moves.length, line("added")],
    ["shared pair", data.shared.length, line("shared")],
    ["just removed", moves.length, line("gone", 2)],
    ["just added", moves.length, line("", 5), line("added", 2.5)],
    ["strand break", breaksInView.length, { d: "M11 0v12", "stroke-width": 2 }],
    ["saddle", true, { d: "M11 0l6 6l-6 6l-6 -6z", class: "saddle" }],
    ["lower bound on the saddle", data.bound !== null, line("bound", 1)],
  ];
  for (const [label, , ...paths] of keys.filter(([, needed]) => needed)) {
    const key = element("legend").appendChild(document.createElement("span"));
    const sample = add(key, "svg", { width: 22, height: 12 });
    for (const path of paths) add(sample, "path", path);
    key.append(label);
  }
}

// Returns how to show a step in the dot-bracket string. Only the bases that move get an element.
function writeStrings() {
  const cells = new Map(moves.flatMap(([, i, j]) => [i, j]).map((position) => [position, document.createElement("span")]));
  let written = 0;
  for (const position of [...cells.keys()].sort((a, b) => a - b)) {
    element("structure").append(data.start.slice(written, column(position)), cells.get(position));
    written = column(position) + 1;
  }
  element("structure").append(data.start.slice(written));
  element("sequence").textContent = data.sequence ?? "";
  element("strings").classList.toggle("both", Boolean(bases));

  return (step) => {
    const symbols = new Map();
    moves.forEach(([op, i, j], k) => {
      if ((op === "add") === k < step) symbols.set(i, ["(", roleOf(op)]).set(j, [")", roleOf(op)]);
    });
    for (const [position, cell] of cells) [cell.textContent, cell.className] = symbols.get(position) ?? [".", ""];
    for (const position of moves[step - 1]?.slice(1) ?? []) cells.get(position).classList.add("changed");
  };
}
const showString = writeStrings();

function show(index) {
  frame = Math.min(Math.max(index, 0), frames.length - 1);
  const { step, landmark, energy, move } = frames[frame];
  const texts = { step: `Step ${step} of ${moves.length}`, landmark, energy, move };
  for (const [id, text] of Object.entries(texts)) Object.assign(element(id), { textContent: text, hidden: !text });
  element("slider").value = frame;
  element("slider").setAttribute("aria-valuetext", `${texts.step}, ${energy}`);
  arcs.show(step);
  profile.show(step);
  showString(step);
}

function pause() {
  clearInterval(timer);
  timer = null;
  element("play").textContent = "Play";
}

function togglePlay() {
  if (timer) return pause();
  if (frame === frames.length - 1) show(0);
  element("play").textContent = "Pause";
  timer = setInterval(() => {
    show(frame + 1);
    if (frame === frames.length - 1) pause();
  }, data.pause);
}

function goTo(index) {
  pause();
  show(index);
}

function nearestFrame(step) {
  const distances = frames.map((candidate) => Math.abs(candidate.step - step));
  return distances.indexOf(Math.min(...distances));
}

function layOut() {
  const width = element("controls").clientWidth;
  [arcs, profile] = [drawArcs(width), drawProfile(width)];
  show(frame);
}

const KEYS = {
  ArrowLeft: () => goTo(frame - 1),
  ArrowRight: () => goTo(frame + 1),
  Home: () => goTo(0),
  End: () => goTo(frames.length - 1),
  s: () => goTo(nearestFrame(data.saddle)),
  S: () => KEYS.s(),
  " ": togglePlay,
};
document.addEventListener("keydown", (event) => {
  const pressesButton = event.key === " " && event.target instanceof HTMLButtonElement;
  if (!(event.key in KEYS) || pressesButton || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault(); // or a focused slider would move a second time
  KEYS[event.key]();
});
element("back").onclick = KEYS.ArrowLeft;
element("forward").onclick = KEYS.ArrowRight;
element("play").onclick = togglePlay;
element("slider").max = frames.length - 1;
element("slider").oninput = (event) => goTo(Number(event.target.value));
element("profile").onpointerdown = element("profile").onpointermove = (event) => {
  const offset = event.clientX - element("profile").getBoundingClientRect().left;
  if (event.buttons & 1) goTo(nearestFrame(profile.stepAt(offset)));
};
// Fires at once, and again when the window or a scroll bar changes the width.
new ResizeObserver(layOut).observe(element("controls"));

frame = nearestFrame(Number(/^#step=(\d+)$/.exec(location.hash)?.[1] ?? 0));
drawLegend();
layOut();
