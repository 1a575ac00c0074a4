"""A chat's own rules (独自基準): what one means, and how it is judged. Nothing here reads Japanese or does I/O."""
