"""The one exception that users see."""


class CalcreteError(Exception):
    """A file could not be read or written. The message says why, and what to do."""
