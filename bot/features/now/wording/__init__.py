"""The reply to /now, and its picture."""
