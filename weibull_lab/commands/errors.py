"""The error that a command reports to its user without a traceback."""


class CommandError(Exception):
    """A command cannot go on. The message says why, and what to do."""
