"""The facts of a 経過表, which /report asks for."""
