"""AMeDAS's files, as plain values."""
