"""What only those who run the bot read."""
