"""`rnabudget verify`: replay a saved result."""

from functools import partial
from typing import Any

import click

from .console import printable
from .options import limit_options

_MOST_FAULTS_SHOWN = 10


@click.command(no_args_is_help=True)
@click.argument("result", metavar="RESULT.json")
@partial(limit_options, effort="quick")
def command(result: str, **limits: Any) -> None:
    """Replay a saved result, and exit 0 only if every step and figure holds.

    A file cannot carry the proof of its lower bound, so a new search tries to prove or refute it. The
    limits apply to that search; with --effort exhaustive it runs until it has done either.
    """
    from ..verification import verify

    faults, bound_proven = verify(result, **limits)
    if faults:
        for fault in faults[:_MOST_FAULTS_SHOWN]:
            print(f"Fault: {printable(fault)}")
        if len(faults) > _MOST_FAULTS_SHOWN:
            print(f"... and {len(faults) - _MOST_FAULTS_SHOWN} more faults")
        raise SystemExit(1)
    print("Verified: the path is direct, and every structure, energy and figure holds.")
    if bound_proven:
        print("A new search proved the lower bound again.")
    else:
        print(
            "Not checked: the lower bound, and so any claim of optimality. A new search found no path\n"
            "below it, but ended before a proof. --effort exhaustive settles it, given time and memory."
        )
