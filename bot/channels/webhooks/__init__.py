"""Webhooks. Each dialect is a module that says what `dialect.Speaker` asks, and has a line in `sender._SPEAKERS`."""
