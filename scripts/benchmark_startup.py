#!/usr/bin/env python3
"""Time the README's example, without its figure, beside a Python that only imports ViennaRNA."""

import argparse
import compileall
import resource
import statistics
import subprocess
import sys
import time
from pathlib import Path

import rnafold_budget

REPO = Path(__file__).resolve().parents[1]
RNABUDGET = Path(sys.executable).with_name("rnabudget")
COMMANDS = {
    'python -c "import RNA"': [sys.executable, "-c", "import RNA"],
    "rnabudget data/start.db data/end.db": [RNABUDGET, "data/start.db", "data/end.db"],
}


def milliseconds(command):
    """Return the wall-clock and the CPU time of one run."""
    began, cpu_before = time.perf_counter(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run(command, cwd=REPO, stdout=subprocess.DEVNULL, check=True)
    cpu = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - cpu_before
    return 1000 * (time.perf_counter() - began), 1000 * cpu


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=30)
    runs = parser.parse_args().runs
    # As pip does for both packages; a checkout may have no bytecode yet.
    compileall.compile_dir(Path(rnafold_budget.__file__).parent, quiet=1)
    # Taking turns spreads any drift of the machine over both commands.
    rounds = [[milliseconds(command) for command in COMMANDS.values()] for _ in range(runs)]
    medians = [[statistics.median(run[row][clock] for run in rounds) for clock in (0, 1)] for row in (0, 1)]
    print(f"| Command, median of {runs} | Wall, ms | Ratio | CPU, ms | Ratio |\n|---|--:|--:|--:|--:|")
    for name, (wall, cpu) in zip(COMMANDS, medians, strict=True):
        print(
            f"| `{name}` | {wall:.0f} | {wall / medians[0][0]:.1f} | {cpu:.0f} | {cpu / medians[0][1]:.1f} |"
        )


if __name__ == "__main__":
    main()
