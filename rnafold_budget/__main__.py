"""`python -m rnafold_budget` is the command `rnabudget`."""

from .cli import main

if __name__ == "__main__":
    raise SystemExit(main())
