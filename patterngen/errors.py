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


def check_type(name: str, value: object, kind: type, hint: str = "") -> None:
    """For arguments of the public functions that are easily mixed up."""
    if not isinstance(value, kind):
        wanted = f"{name} must be a patterngen.{kind.__name__}, not {type(value).__name__}."
        raise InputError(f"{wanted} {hint}".strip())
