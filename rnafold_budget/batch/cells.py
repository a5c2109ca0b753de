"""Lines of .tsv and .csv files in which users' text stays text."""

import re
from collections.abc import Iterable

DELIMITERS = {".tsv": "\t", ".csv": ","}

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?|[+-]", re.ASCII)
_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20]")
# Spreadsheets split at whichever of these the locale suggests, so all are quoted in both formats.
_NEEDS_QUOTES = re.compile(r'[\t\r\n"]|[,;]\s*[=+\-@]')


def text_cell(text: str, delimiter: str) -> str:
    """Return a cell that holds `text`, behind an apostrophe if a spreadsheet would run it."""
    if _FORMULA.match(text) and not _NUMBER.fullmatch(text):
        text = "'" + text
    if delimiter in text or _NEEDS_QUOTES.search(text):
        return '"' + text.replace('"', '""') + '"'
    return text


def text_line(texts: Iterable[str], delimiter: str) -> str:
    return delimiter.join(text_cell(text, delimiter) for text in texts) + "\n"


def energy_cell(hundredths: int, model: str) -> str:
    return str(hundredths // 100) if model == "pairs" else f"{hundredths / 100:.2f}"
