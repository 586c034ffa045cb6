"""The one error that users are meant to see."""


class InputError(ValueError):
    """A file, key or argument that cannot be used. The message names it and the cause."""
