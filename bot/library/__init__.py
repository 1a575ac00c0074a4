"""The sheets, annexes and tables that kijun holds, and how it comes by them."""
