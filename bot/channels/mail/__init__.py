"""Mail as a destination's way out."""
