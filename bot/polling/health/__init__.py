"""Whether polling works, and who is told when it does not."""
