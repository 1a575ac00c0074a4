"""Mutes, and the settings that a wish in words asks for."""
