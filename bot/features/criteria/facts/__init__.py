"""The facts of an answer about criteria."""
