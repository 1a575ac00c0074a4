"""A 経過表, which /report asks for: its summary and its file."""
