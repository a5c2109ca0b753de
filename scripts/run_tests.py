#!/usr/bin/env python3
"""Set up .venv and run the tests. Further arguments go to pytest."""

import os
import shutil
import subprocess
import sys

from environment import BIN, REPO, install

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")


def provide_browser():
    """Find Chromium for the test of the HTML figure, or install it where that needs no password."""
    if os.environ.get("CHROMIUM") or any(map(shutil.which, BROWSERS)):
        return
    if shutil.which("apt-get") and os.geteuid() == 0:
        print("Installing Chromium ...", file=sys.stderr, flush=True)
        quiet = {"env": os.environ | {"DEBIAN_FRONTEND": "noninteractive"}, "stdout": subprocess.DEVNULL}
        for arguments in ["update"], ["install", "-y", "--no-install-recommends", "chromium"]:
            subprocess.run(["apt-get", "-qq", *arguments], check=False, **quiet)
    if not any(map(shutil.which, BROWSERS)):
        print(
            "No Chromium on the PATH or in $CHROMIUM: the browser test will skip.",
            file=sys.stderr,
            flush=True,
        )


def main():
    install("test")
    provide_browser()
    command = [
        BIN / "python",
        "-m",
        "pytest",
        "-q",
        "-rfEs",
        "-n",
        "auto",
        "--maxprocesses",
        "8",
        *sys.argv[1:],
    ]
    return subprocess.run(command, cwd=REPO, check=False).returncode


if __name__ == "__main__":
    sys.exit(main())
