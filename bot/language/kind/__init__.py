"""What kind of question it is, and whether it is one for the bot."""
