"""Asks JMA, passes what it said through `watch`, and records the changes. One feed never stops another."""
