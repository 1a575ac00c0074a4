"""`./run bench`. All data is synthetic, and every server is on loopback."""
