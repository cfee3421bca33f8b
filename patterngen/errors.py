"""The errors that reach users."""


class InputError(ValueError):
    """A file, model or setting that cannot be used. The message names the cause in plain words."""


class Cancelled(Exception):
    """Raised by a progress callback to stop the work that called it."""
