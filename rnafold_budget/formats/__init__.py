"""Reading the files that RNA programs write, told apart by content, and writing paths."""

from .reader import (
    Entry,
    group_entries,
    open_dataset,
    read_entries,
    read_records,
    read_table,
    scan_records,
)
from .record import BadRecord, Record
from .shape import Shape, read_shape
from .table import Row
from .text import read_text
from .weights import read_pair_weights
from .writers import write_path

__all__ = [
    "BadRecord",
    "Entry",
    "Record",
    "Row",
    "Shape",
    "group_entries",
    "open_dataset",
    "read_entries",
    "read_pair_weights",
    "read_records",
    "read_shape",
    "read_table",
    "read_text",
    "scan_records",
    "write_path",
]
