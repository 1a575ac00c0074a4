"""The warning map and the XML telegrams, as plain values."""
