"""The chats' own rules, their drafts and their log, and the facts that they are judged on."""
