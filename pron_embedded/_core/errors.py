"""The one exception for bad input."""


class PronError(Exception):
    """Bad input: audio, text, a pack or a table. The message names the cause."""
