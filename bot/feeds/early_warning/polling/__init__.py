"""Finds and fetches each office's latest 早期注意情報."""
