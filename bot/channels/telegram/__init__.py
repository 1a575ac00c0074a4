"""The Telegram adapter. Nothing else imports the Telegram library."""
