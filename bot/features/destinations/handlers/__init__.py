"""Each destination becomes a chat that never speaks."""
