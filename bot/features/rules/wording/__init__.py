"""Everything that is said of a chat's own rules (独自基準)."""
