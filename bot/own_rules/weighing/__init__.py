"""Weighs each kind of fact against a test that has no other within it."""
