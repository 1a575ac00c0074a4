"""Questions about the warnings that are and were in force, here and nearby."""
