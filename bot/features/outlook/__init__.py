"""Questions about what JMA expects: until when, the peak, and a period ahead."""
