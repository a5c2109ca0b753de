import pytest

from rnafold_budget.formats import read_records
from rnafold_budget.structure import Structure


@pytest.fixture
def saved(tmp_path):
    """Save text or bytes under a name that says nothing of the format."""

    def save(content, name="input"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture
def read(saved):
    """Read content and return each structure as (sequence, plain dot-bracket)."""

    def read_content(content):
        return [
            (record.sequence, Structure(record.length, record.pairs, record.breaks).dot_bracket())
            for record in read_records(saved(content))
        ]

    return read_content
