"""/history: what has changed lately."""
