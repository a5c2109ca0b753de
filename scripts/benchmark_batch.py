#!/usr/bin/env python3
"""Measure what `rnabudget batch` adds to its solves, how it scales with -j, and its memory.

Rows are seeded pairs of local minima of 100 nt, solved at quick effort. Run it on a quiet machine.
"""

import argparse
import csv
import json
import os
import random
import resource
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from itertools import cycle, islice
from pathlib import Path
from typing import NamedTuple

import psutil
import RNA


class Measure(NamedTuple):
    wall: float
    cpu: float
    solving: float
    megabytes: float


def local_minima_pairs(count, length=100):
    """Return (sequence, start, end): two Boltzmann samples at 60 C, each walked down at 37 C."""
    rng = random.Random(1)
    RNA.init_rand(1)
    pairs = []
    while len(pairs) < count:
        sequence = "".join(rng.choices("ACGU", k=length))
        hot = RNA.fold_compound(sequence, RNA.md(uniq_ML=1, temperature=60, compute_bpp=0))
        hot.pf()
        compound = RNA.fold_compound(sequence, RNA.md(), RNA.OPTION_EVAL_ONLY)
        tables = [RNA.IntVector(list(RNA.ptable(structure))) for structure in hot.pbacktrack(2)]
        for table in tables:
            compound.path_gradient(table, RNA.PATH_DEFAULT | RNA.PATH_NO_TRANSITION_OUTPUT)
        start, end = (RNA.db_from_ptable(table) for table in tables)
        if RNA.bp_distance(start, end) >= 20:
            pairs.append((sequence, start, end))
    return pairs


def write_table(path, pairs, rows):
    with path.open("w") as file:
        file.write("name\tsequence\tstart\tend\n")
        for number, pair in enumerate(islice(cycle(pairs), rows)):
            file.write("\t".join((f"pair{number}", *pair)) + "\n")
    return path


def measure(table, output, jobs):
    """Time the whole command, start-up included, and add up the memory of all its processes."""
    flags = ["-o", output, "-j", str(jobs), "--effort", "quick", "--overwrite"]
    peaks, ended = {}, threading.Event()

    def watch(process):
        while not ended.wait(0.25):
            with suppress(psutil.Error):
                for member in process, *process.children():
                    peaks[member.pid] = max(peaks.get(member.pid, 0), member.memory_info().rss)

    cpu, began = children_cpu(), time.perf_counter()
    command = [sys.executable, "-m", "rnafold_budget", "batch", table, *flags]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        threading.Thread(target=watch, args=(psutil.Process(process.pid),)).start()
        _, messages = process.communicate()
    wall = time.perf_counter() - began
    ended.set()
    if process.returncode:
        sys.exit(messages)
    with output.open() as file:
        rows = map(json.loads, file) if output.suffix == ".jsonl" else csv.DictReader(file, delimiter="\t")
        solving = sum(float(row["seconds"]) for row in rows)
    return Measure(wall, children_cpu() - cpu, solving, sum(peaks.values()) / 2**20)


def children_cpu():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=10_000, help="rows of the timed runs")
    parser.add_argument("--large", type=int, default=100_000, help="rows of the last run; 0 leaves it out")
    parser.add_argument("--repeats", type=int, default=3, help="timed runs to take the median of")
    arguments = parser.parse_args()
    small, large = arguments.rows, arguments.large
    cases = [(small, ".tsv", 1), (small, ".tsv", 2), (small, ".jsonl", 2)] + [(large, ".tsv", 2)] * bool(
        large
    )

    pairs, results = local_minima_pairs(200), []
    print("| Rows | Output | -j | Wall, s | CPU, s | Solving, s | CPU over solving | Peak memory, MB |")
    print("|---:|---|---:|---:|---:|---:|---:|---:|")
    with tempfile.TemporaryDirectory() as folder:
        # An installed package starts from compiled bytecode, so this checkout should too.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = folder
        measure(write_table(Path(folder, "in.tsv"), pairs, 1), Path(folder, "out.tsv"), 1)
        runs = {case: [] for case in cases}
        # The timed cases take turns, since a shared machine's speed drifts.
        for rows, suffix, jobs in cases[:3] * arguments.repeats + cases[3:]:
            table = write_table(Path(folder, "in.tsv"), pairs, rows)
            runs[rows, suffix, jobs].append(measure(table, Path(folder, f"out{suffix}"), jobs))
        for rows, suffix, jobs in cases:
            run = Measure(*map(statistics.median, zip(*runs[rows, suffix, jobs], strict=True)))
            results.append(run)
            print(
                f"| {rows:,} | {suffix} | {jobs} | {run.wall:.2f} | {run.cpu:.2f} | {run.solving:.2f} "
                f"| {run.cpu / run.solving - 1:+.1%} | {run.megabytes:.0f} |",
                flush=True,
            )
    one, two = results[:2]
    print(f"\n- `-j 2` is {one.wall / two.wall:.2f} times as fast as `-j 1`.")
    print(f"- With `-j 1`, wall time exceeds the sum of solve times by {one.wall / one.solving - 1:.1%}.")
    if large:
        growth = results[-1].megabytes / two.megabytes - 1
        print(f"- Peak memory at {large:,} rows is {growth:+.1%} from that at {small:,}.")


if __name__ == "__main__":
    main()
