import json

import brute

from rnafold_budget import Conditions, solve


def test_exit_codes(run, tmp_path):
    file, result = tmp_path / "result.json", solve("((...))....", "....((...))").to_dict()
    file.write_text(json.dumps(result))
    code, out, _ = run("verify", file)
    assert code == 0
    assert "proved the lower bound again" in out

    file.write_text(json.dumps(result | {"barrier": 1}))
    code, out, _ = run("verify", file)
    assert code == 1
    assert "barrier is 1, but the path gives 2" in out

    file.write_text("{")
    assert run("verify", file)[:2] == run("verify", tmp_path / "missing.json")[:2] == (2, "")


def test_a_bound_that_was_not_checked_is_said_to_be_so(run, tmp_path):
    sequence, start, end = brute.distant_folds()
    conditions = Conditions(dangles=3)
    result = solve(start, end, sequence=sequence, conditions=conditions, effort="quick").to_dict()
    claim = {"lower_bound": result["barrier"], "optimal": True, "stopped_by": None}
    (tmp_path / "result.json").write_text(json.dumps(result | claim))
    code, out, _ = run("verify", tmp_path / "result.json", "--effort", "quick")
    assert code == 0
    assert "Not checked: the lower bound" in out


def test_a_gapped_sequence_that_pairs_its_first_base(run, tmp_path):
    (tmp_path / "gapped.db").write_text("GGGA-AACCC\n(((....)))\n")
    (tmp_path / "result.json").write_text(run(tmp_path / "gapped.db", "open", "--json").out)
    assert '"i": 1,' in (tmp_path / "result.json").read_text()
    assert run("verify", tmp_path / "result.json").code == 0


def test_the_example_is_proven_again_without_flags(run, repo, tmp_path):
    solve(repo / "data" / "switch.db").save(tmp_path / "result.json")
    assert "proved the lower bound again" in run("verify", tmp_path / "result.json").out


def test_every_line_of_a_batch(run, tmp_path):
    file, result = tmp_path / "out.jsonl", solve("((...))....", "....((...))").to_dict()
    lines = [result, {"name": "bad row", "error": "unequal lengths"}, result]
    file.write_text("".join(json.dumps(line) + "\n" for line in lines))
    code, out, _ = run("verify", file)
    assert code == 0
    assert "2 of 2 results" in out
    assert "hold no result: 1" in out

    with file.open("a") as stream:
        print(json.dumps(result | {"name": "edited", "barrier": 1}), file=stream)
    code, out, _ = run("verify", file)
    assert code == 1
    assert "line 4 (edited): barrier is 1" in out
