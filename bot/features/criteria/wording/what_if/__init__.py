"""Answers to 「風速14m/sだと?」."""
