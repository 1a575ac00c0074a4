"""What each chat is owed, in which order, and at what pace. Knows neither JMA's formats nor any wording."""
