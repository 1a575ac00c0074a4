"""Fetches each of JMA's feeds and turns it into plain values. Knows neither chats nor the database."""
