"""A chat's own rules (独自基準): setting them in words, listing them, and asking how they stand."""
