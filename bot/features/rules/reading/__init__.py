"""Reads a sentence as one of a chat's own rules: whole, or not at all."""
