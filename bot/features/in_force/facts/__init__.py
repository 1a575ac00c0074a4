"""The facts about what is and was in force."""
