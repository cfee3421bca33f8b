"""The errors that reach users."""


class InputError(ValueError):
    """A file, model or setting that cannot be used. The message names the cause in plain words."""


class Cancelled(Exception):
    """Raised by a progress callback to stop the work that called it."""


class Ambiguous(InputError):
    """An input that can be read in several ways. Setting `option` to a choice settles it."""

    def __init__(self, message: str, option: str, choices: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.option = option
        self.choices = choices
