"""Real files of many programs, against the counts in their manifest."""

import csv
import gzip

from rnafold_budget.formats import read_records
from rnafold_budget.formats.shape import read_shape

# The manifest counts columns, and we count bases.
OUR_COUNTS = {
    "rfam_rf01096_gapped.dbn": (1, 55, 12),  # one gap
    "mfold.ct": (1, 202, 66),  # eight gaps
    "rnastructure_bifold.ct": (2, 234, 70),  # a linker of three
    "rna2dfold.out": (475, 70, 17),  # a carriage return
    "rfam_rf00101.sto": (13, 145, 23),  # the consensus on each of 13 sequences, the first with eight gaps
}


def manifest(shared, *, shape):
    folder = shared / "data" / "files"
    rows = csv.DictReader((folder / "MANIFEST.tsv").read_text().splitlines(), delimiter="\t")
    return [(folder / row["file"], row) for row in rows if row["format"].startswith("SHAPE") == shape]


def test_structure_files(shared, saved):
    for path, row in manifest(shared, shape=False):
        stated = tuple(int(row[column]) for column in ("structures", "length", "pairs_first"))
        records = read_records(path)
        assert (len(records), records[0].length, len(records[0].pairs)) == OUR_COUNTS.get(path.name, stated)
        assert records[0].warnings or path.name not in OUR_COUNTS
        resaved = gzip.compress(path.read_bytes().decode().replace("\n", " \r\n\r\n").encode("utf-16"))
        assert [record[:5] for record in read_records(saved(resaved))] == [record[:5] for record in records]


def test_reactivity_files(shared):
    for path, row in manifest(shared, shape=True):
        assert len(read_shape(path).values) == int(row["length"])
