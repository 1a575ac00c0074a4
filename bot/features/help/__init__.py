"""What the bot says of itself: how to use it, whether it works, and what it does not hold or follow."""
