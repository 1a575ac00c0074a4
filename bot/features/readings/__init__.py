"""Questions about what the stations have measured, and how far that is from a criterion."""
