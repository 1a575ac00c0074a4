"""Makes the model of the kinds of message from `examples`. It is not part of the wheel."""
