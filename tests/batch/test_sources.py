import gzip
from pathlib import Path

import pytest
from batching import read_table, started

import rnafold_budget as rb
from rnafold_budget.batch.sources import open_source

SEQUENCE, LEFT, RIGHT = "GGGGAAAACCCCAAAAGGGG", "((((....))))........", "........((((....))))"
OPEN = "." * 20
MINIMA = f"{SEQUENCE}\n{LEFT}\n{RIGHT}\n{OPEN}\n"


def names(source, all_pairs=False, against=None):
    return [task.name + "!" * bool(task.error) for task in open_source(source, all_pairs, against, None)]


def test_a_bad_record_is_named_and_the_others_are_solved(batch):
    good = "GGGAAACCC\n(((...)))\n.........\n"
    Path("in.db").write_text(
        f">a\n{good}>b\nGGGAAACCC\n(((...)).\n.........\n>c\nGGGAAACCC\n.........\n>d\n{good}"
    )
    code, _, err = batch("in.db", "-o", "out.tsv")
    rows = read_table(Path("out.tsv"))
    assert [(row["name"], row["distance"]) for row in rows] == [("a", "3"), ("b", ""), ("c", ""), ("d", "3")]
    assert (code, "failed: b: in.db, line 7" in err) == (1, True)


def test_a_folder_is_read_in_order_without_its_own_output(batch):
    Path("sub").mkdir()
    Path("b.db").write_text(f">one\n{SEQUENCE}\n{LEFT}\n>two\n{SEQUENCE}\n{RIGHT}\n")
    Path("a.gz").write_bytes(gzip.compress(f"{LEFT}\n{OPEN}\n".encode()))
    Path("sub/t.csv").write_text(f"id,s1,s2,file\nrow,{RIGHT},mfe,mine\n")
    Path("notes.txt").write_text("")
    Path(".hidden").write_text("")
    for _ in range(2):
        assert batch(".", "-o", "out.tsv", "--resume", "--sequence", SEQUENCE).code == 1
    assert [(r["name"], r["model"], r["file"], r["input_file"]) for r in read_table(Path("out.tsv"))] == [
        ("a.gz", "turner", "a.gz", ""),
        ("one", "turner", "b.db", ""),
        ("notes.txt", "", "notes.txt", ""),
        ("row", "turner", "sub/t.csv", "mine"),
    ]


def test_warnings_of_the_reader_and_of_the_model_reach_the_row(batch):
    Path("in.tsv").write_bytes(
        "name\tstart\tend\n\u0448\u043f\u0438\u043b\u044c\u043a\u0430\t((.[.)).]\t.........\n".encode(
            "cp1251"
        )
    )
    code, _, err = batch("in.tsv", "-o", "out.tsv")
    (row,) = read_table(Path("out.tsv"))
    assert (code, len(row["warnings"].split(" | "))) == (0, 2)
    assert row["warnings"] in err
    assert batch("in.tsv", "-o", "strict.tsv", "--strict").code == 1


def test_standard_input_can_be_the_source(tmp_path):
    with started("rnafold_budget", "batch", "-", "-o", tmp_path / "out.tsv", stdin=-1) as process:
        process.communicate(f"start\tend\n{LEFT}\t{RIGHT}\n")
    assert [row["barrier"] for row in read_table(tmp_path / "out.tsv")] == ["1"]


@pytest.mark.parametrize("model", ["turner", "stacking"])
def test_all_pairs_solves_once_and_reports_both_ways(tmp_path, faults, model):
    structures = {"1": LEFT, "2": RIGHT, "3": "(((......)))........"}
    rows = list(rb.solve_batch(structures, all_pairs=True, sequence=SEQUENCE, model=model, jobs=1))
    assert [row.name for row in rows] == ["1 to 2", "2 to 1", "1 to 3", "3 to 1", "2 to 3", "3 to 2"]
    assert faults.solved().count("to") == 3
    for row in rows:
        ends = (structures[row.columns[side]] for side in ("from", "to"))
        single = rb.solve(*ends, sequence=SEQUENCE, model=model)
        assert (row.pathway.start, row.pathway.barrier) == (single.start, single.barrier)
        assert row.pathway.name == row.name
        assert row.pathway.optimal
        assert rb.verify(row.pathway.to_dict())


def test_all_pairs_stay_within_a_sequence_and_leave_nothing_out(tmp_path):
    path = tmp_path / "in.db"
    path.write_text(f">x\n{MINIMA}>y\nGAAAC\n(...)\n(....\n.....\n>z\nCAAAG\n(...)\n")
    assert names(path, all_pairs=True) == [
        "y:5!",
        "z!",
        "x:1 to x:2",
        "x:1 to x:3",
        "x:2 to x:3",
        "y:4 to y:6",
    ]
    with pytest.raises(rb.InputError, match="two structures"):
        names([LEFT], all_pairs=True)


def test_against_takes_a_number_a_name_a_string_or_a_file(tmp_path):
    path, reference = tmp_path / "in.db", tmp_path / "ref.db"
    path.write_text(MINIMA)
    reference.write_text(LEFT)
    assert names(path, against=2) == names(path, against="2") == ["2 to 1", "2 to 3"]
    assert names({"on": LEFT, "off": RIGHT, "bad": "("}, against="off") == ["off to on", "off to bad!"]
    assert names([RIGHT], against=LEFT) == ["reference to 1"]
    assert names([RIGHT], against=str(reference)) == ["ref.db to 1"]


@pytest.mark.parametrize("keyword", ["mfe", "open"])
def test_against_a_keyword(keyword):
    (row,) = rb.solve_batch([RIGHT], against=keyword, sequence=SEQUENCE)
    assert row.pathway.steps == rb.solve(keyword, RIGHT, sequence=SEQUENCE).steps
