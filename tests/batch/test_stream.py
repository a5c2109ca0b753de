from itertools import count, islice

import psutil
import pytest
from batching import cases, renamed

import rnafold_budget as rb

PAIR = ("((((....))))....", "....((((....))))")


def mappings(rows):
    return [dict(zip(("name", "sequence", "start", "end"), row, strict=True)) for row in rows]


def test_an_endless_source_is_read_as_needed_and_closing_stops_the_workers():
    before = psutil.Process().children()
    numbers = count()
    stream = rb.solve_batch(({"start": PAIR[0], "end": PAIR[1], "n": n} for n in numbers), jobs=2)
    rows = list(islice(stream, 50))
    stream.close()
    assert [(row.columns["n"], row.pathway.barrier) for row in rows] == [(str(n), 4) for n in range(50)]
    assert psutil.Process().children() == before


def test_unordered_rows_pass_a_hard_one(faults):
    stream = rb.solve_batch(mappings(renamed(cases(40), hard=9)), jobs=2, ordered=False, max_memory="50M")
    assert {row.name for row in islice(stream, 39)} == {f"r{n}" for n in range(40)} - {"r9"}
    faults.open_gate()
    assert [row.name for row in stream] == ["hard"]


def test_seconds_hold_no_import(faults):
    (row,) = rb.solve_batch([{"name": "importing", "start": "(...)", "end": "....."}])
    assert 0 < row.seconds < 0.2


def test_malformed_items_are_rows_with_errors():
    items = [
        PAIR,
        "((...))",
        {"start": PAIR[0]},
        {"start": PAIR[0], "end": PAIR[1], "sequence": float("nan")},
    ]
    assert [bool(row.error) for row in rb.solve_batch(items, jobs=1)] == [False, True, True, False]
    assert list(rb.solve_batch([])) == []


@pytest.mark.parametrize("options", [{"effort": "huge"}, {"jobs": 0}, {"model": "x"}, {"sequence": "AC!"}])
def test_a_bad_option_is_refused_at_the_call(options):
    with pytest.raises(rb.InputError):
        rb.solve_batch([PAIR], **options)


def test_a_worker_that_cannot_start_ends_the_run(monkeypatch):
    monkeypatch.setattr("rnafold_budget.batch.pool._SERVE", "raise SystemExit(3)")
    with pytest.raises(ChildProcessError, match="exit status 3"):
        list(rb.solve_batch([PAIR]))


def test_mappings_take_the_headings_of_a_table():
    item = {"ID": "x", "seq": "GGGGAAAACCCCUUUU", "s1": PAIR[0], "s2": PAIR[1], "label": "kept"}
    (row,) = rb.solve_batch([item], jobs=1)
    assert (row.name, row.pathway.model, row.columns) == ("x", "turner", {"label": "kept"})


def test_what_the_readers_return_can_be_solved(repo):
    table, minima = repo / "data" / "pairs.tsv", repo / "data" / "minima.db"
    for read, file, options in (
        (rb.formats.read_table, table, {}),
        (rb.formats.read_records, minima, {"against": 1}),
    ):
        from_objects, from_file = (
            [(row.pathway, row.columns) for row in rb.solve_batch(source, effort="quick", jobs=1, **options)]
            for source in (read(file), file)
        )
        assert from_objects == from_file


def test_each_row_takes_the_sequence_of_its_title(tmp_path):
    sequences = {"a": "GGGGAAAACCCCUUUU", "b": "CCCCAAAAGGGGUUUU"}
    (tmp_path / "all.fa").write_text("".join(f">{name} note\n{bases}\n" for name, bases in sequences.items()))
    items = [{"name": name, "start": PAIR[0], "end": PAIR[1]} for name in "bac"]
    b, a, c = rb.solve_batch(items, sequence=tmp_path / "all.fa", jobs=1)
    assert {"a": a.pathway.sequence, "b": b.pathway.sequence} == sequences
    assert "no sequence titled 'c'" in c.error
