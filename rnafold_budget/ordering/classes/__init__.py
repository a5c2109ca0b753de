"""The classes of graphs that have a polynomial algorithm, and their recognition."""
