"""The facts that are told about a chat's own rules."""
