"""The first stage: from text to words that the lexicon or the table of places knows."""
