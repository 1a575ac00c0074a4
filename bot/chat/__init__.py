"""Understands what people type, carries out commands, and holds all the Japanese wording."""
