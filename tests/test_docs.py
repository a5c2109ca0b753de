"""Every example in the README and the docs runs as written, and prints what the page shows."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

REPO = Path(__file__).resolve().parents[1]
PAGES = [REPO / "README.md", *sorted((REPO / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(console|python|pycon)\n(.*?)^```", re.MULTILINE | re.DOTALL)
# A prompt, a command that may go on after a backslash, and the lines up to the next prompt.
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
ANYTHING = re.compile(r"(?:^|\s)\.\.\.(?:\s|$)")


def name_of(page):
    return str(page.relative_to(REPO))


def check_command(command, shown):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    finished = subprocess.run(
        ["bash", "-c", command],
        env=os.environ | {"PATH": path},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=False,
    )
    assert finished.returncode == (2 if shown.startswith("error:") else 0), f"{command}\n{finished.stdout}"
    for line in shown.splitlines():
        pattern = ".*".join(re.escape(" ".join(part.split())) for part in ANYTHING.split(line))
        printed = (" ".join(actual.split()) for actual in [*finished.stdout.splitlines(), ""])
        assert any(re.fullmatch(pattern, actual) for actual in printed), (
            f"{command}\n{line}\n{finished.stdout}"
        )


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))], ids=name_of
)
def test_examples(page, tmp_path, monkeypatch):
    shutil.copytree(REPO / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__"}
    for language, block in BLOCK.findall(page.read_text("utf-8")):
        if language == "python":
            exec(compile(block, name_of(page), "exec"), names)
        elif language == "pycon":
            examples = doctest.DocTestParser().get_doctest(block, names, name_of(page), None, 0)
            assert (
                doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples, clear_globs=False).failed
                == 0
            )
            names.update(examples.globs)
        else:
            for command, shown in COMMAND.findall(block):
                check_command(command, shown)


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text("utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
