"""How a chat changes what it hears: /settings, /mute, and a wish in words."""
