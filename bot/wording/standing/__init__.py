"""Short answers about what is and was in force, and about the bot itself."""
