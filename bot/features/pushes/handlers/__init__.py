"""What a chat is owed, as one message with its buttons and its data."""
