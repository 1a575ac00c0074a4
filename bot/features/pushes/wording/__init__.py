"""Pushes. The first line must do as a lock-screen notification, and is the reason why the phone rang."""
