"""Answers about what is and was in force."""
