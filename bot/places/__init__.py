"""Warning areas and stations: where they are, what they are called, and which belong together."""
