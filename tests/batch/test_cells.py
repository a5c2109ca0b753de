import csv
import io

from hypothesis import given
from hypothesis import strategies as st

from rnafold_budget.batch.cells import text_line

TEXTS = st.text("=+-@ \t\r\n\",;'1.eA", max_size=6)


def is_inert(cell):
    try:
        float(cell)
    except ValueError:
        return cell in ("+", "-") or not cell.lstrip().startswith(tuple("=+-@"))
    return True


@given(st.lists(TEXTS, min_size=2, max_size=4), st.sampled_from("\t,"))
def test_cells_read_back_whole_and_none_is_a_formula(texts, delimiter):
    (cells,) = csv.reader(io.StringIO(text_line(texts, delimiter), newline=""), delimiter=delimiter)
    assert all(cell in (text, "'" + text) and is_inert(cell) for cell, text in zip(cells, texts, strict=True))


def test_numbers_and_strand_signs_are_left_alone():
    assert text_line(["-3.5", "+2", "-1e-5", "-", "a-b"], ",") == "-3.5,+2,-1e-5,-,a-b\n"
