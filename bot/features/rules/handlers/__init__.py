"""/rule and /rules, with their buttons."""
