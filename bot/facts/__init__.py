"""A request and what is held become the facts of a reply. Knows neither Japanese sentences nor channels."""
