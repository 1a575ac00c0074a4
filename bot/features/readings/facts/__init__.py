"""The facts of an answer about readings."""
