"""Answers about the sheets."""
