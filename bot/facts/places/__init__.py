"""Which places a question is about, or what to ask back."""
