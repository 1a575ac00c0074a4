"""Everything the bot says. Values go in and Japanese comes out; nothing here reads or writes anything."""
