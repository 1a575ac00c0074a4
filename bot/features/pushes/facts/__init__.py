"""The facts of a push about the weather."""
