"""The second stage: what a question mentions but does not ask about is set aside."""
