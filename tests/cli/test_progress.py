import re

from rnafold_budget.batch.work import Summary
from rnafold_budget.cli import progress


def test_a_log_gets_rate_and_time_left_and_few_messages(capsys, monkeypatch):
    clock = iter(range(0, 10**6, 2))
    monkeypatch.setattr(progress.time, "monotonic", lambda: next(clock))
    display = progress.Display()
    display.begin(100, 0)
    for number in range(40):
        display.finished(Summary(number, f"r{number}", "failed", "bad"))
    display.closing_line()
    lines = capsys.readouterr().err.splitlines()
    assert lines[19:] == [
        "failed: r19: bad",
        "30/100 pairs, 0.484/s, 2 min 25 s left",
        "20 more failed; the output gives each one's cause",
        "40 of 100 pairs in 1 min 24 s: 0 proven, 0 open, 40 failed",
    ]


def test_a_terminal_gets_a_bar_and_names_without_markup(capsys, monkeypatch):
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    display = progress.Display()
    display.begin(2, 0)
    display.finished(Summary(0, "[red]:smile:[/]", "proven", warning="odd"))
    display.close()
    err = capsys.readouterr().err
    assert "warning: [red]:smile:[/]: odd" in err
    assert re.search(r"1/2 pairs, \S+/s, .+ left", err)
