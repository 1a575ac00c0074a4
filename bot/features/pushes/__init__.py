"""The messages that nobody asked for just then: what a chat is owed, as text, buttons and data."""
