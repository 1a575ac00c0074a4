"""Reads a mute's times, and the setting that a wish asks for."""
