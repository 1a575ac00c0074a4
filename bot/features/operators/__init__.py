"""What only those who run the bot can do: /reload, /status, and sending a sheet."""
