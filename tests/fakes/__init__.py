"""Stand-ins for JMA and Telegram. Everything they serve is synthetic."""
