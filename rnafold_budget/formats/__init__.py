"""Reading the files that RNA programs write, told apart by content, and writing paths."""

from .reader import read_records, read_table
from .record import Record
from .table import Row
from .writers import write_path

__all__ = ["Record", "Row", "read_records", "read_table", "write_path"]
