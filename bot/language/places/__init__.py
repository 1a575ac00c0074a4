"""The places that a question names, in a sentence or in a list."""
