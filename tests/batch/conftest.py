import os
from pathlib import Path

import psutil
import pytest
from batching import wait_until


class Faults:
    """The controls of faulty/sitecustomize.py."""

    def __init__(self, folder):
        self.folder = folder

    def solved(self):
        log = self.folder / "solved"
        return log.read_text().split() if log.exists() else []

    def stuck_worker(self):
        stuck = self.folder / "stuck"
        wait_until(lambda: stuck.exists() and stuck.read_text())
        worker = psutil.Process(int(stuck.read_text()))
        stuck.unlink()
        return worker

    def open_gate(self):
        (self.folder / "gate").touch()

    def forget(self):
        (self.folder / "solved").unlink()


@pytest.fixture
def faults(tmp_path_factory, monkeypatch):
    """Make rows named "fatal" crash their worker, "buggy" raise, and "hard" wait for a gate."""
    folder, hooks = tmp_path_factory.mktemp("faults"), str(Path(__file__).with_name("faulty"))
    monkeypatch.setenv("FAULTS", str(folder))
    monkeypatch.setenv("PYTHONPATH", hooks, prepend=os.pathsep)
    monkeypatch.syspath_prepend(hooks)
    return Faults(folder)


@pytest.fixture
def batch(run, tmp_path, monkeypatch):
    """Run `rnabudget batch` in a scratch folder, on a machine with room for every worker."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("rnafold_budget.batch.machine.usable_memory", lambda: 1 << 40)
    return lambda *arguments: run("batch", "-j", 1, *arguments)
