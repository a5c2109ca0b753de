import doctest
import subprocess
import sys

import pytest

import rnafold_budget
from rnafold_budget import solver


def test_every_public_name_is_there_and_is_no_module():
    assert all(callable(getattr(rnafold_budget, name)) for name in set(dir(rnafold_budget)) - {"__version__"})
    with pytest.raises(AttributeError):
        rnafold_budget.solv  # noqa: B018


def test_the_example_in_the_docstring():
    assert doctest.testmod(solver) == (0, 1)


def test_a_plain_run_imports_nothing_heavy(repo):
    code = "import sys, rnafold_budget.cli as cli; cli.main(['data/switch.db']); print(*sys.modules)"
    modules = (
        subprocess.check_output([sys.executable, "-c", code], cwd=repo, text=True).splitlines()[-1].split()
    )
    assert "RNA" in modules
    heavy = {
        "matplotlib",
        "numpy",
        "Bio",
        "networkx",
        "rich",
        "dask",
        "multiprocessing",
        "importlib.metadata",
    }
    assert not heavy & set(modules)
