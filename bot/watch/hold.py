"""A rise counts at once, and a fall only once it has held."""

from datetime import timedelta

HOLD = timedelta(minutes=30)
