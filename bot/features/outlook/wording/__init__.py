"""Answers about what is ahead."""
