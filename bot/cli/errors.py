"""How a subcommand gives up."""


class CommandError(Exception):
    """Ends the command with one line."""
