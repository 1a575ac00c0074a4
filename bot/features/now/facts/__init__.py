"""The facts of /now."""
