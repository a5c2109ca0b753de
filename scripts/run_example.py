#!/usr/bin/env python3
"""Set up .venv, solve the example switch and draw it. Further arguments go to rnabudget."""

import subprocess
import sys

from environment import BIN, REPO, install

FIGURE = "switch.png"


def main():
    install()
    arguments = ["data/start.db", "data/end.db", "--plot", FIGURE, *sys.argv[1:]]
    print("$ .venv/bin/rnabudget", *arguments, file=sys.stderr, flush=True)
    return subprocess.run([BIN / "rnabudget", *arguments], cwd=REPO, check=False).returncode


if __name__ == "__main__":
    sys.exit(main())
