"""The errors that reach users."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from patterngen.messages import Message, Option, listed


class InputError(ValueError):
    """A file, model or setting that cannot be used. The message names the cause in plain words."""

    @property
    def message(self) -> str:
        """`str(error)`, but still a `Message` if it was raised with one."""
        return self.args[0] if self.args and isinstance(self.args[0], Message) else str(self)


class Cancelled(Exception):
    """Raised by a progress callback to stop the work that called it."""


class Ambiguous(InputError):
    """An input that can be read in several ways. Setting `option` to a choice settles it."""

    def __init__(self, message: str, option: str, choices: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.option = option
        self.choices = choices

    def __reduce__(self) -> tuple[Any, ...]:
        return Ambiguous, (self.message, self.option, self.choices)


def question(problem: str, option: str, choices: tuple[str, ...]) -> Ambiguous:
    """The error that asks for one of the choices, such as a column or a sheet."""
    among = f" among {listed(choices, 20)}."
    message = Message(f"{problem} Choose ", Option(option, asked=True), among)
    return Ambiguous(message, option, choices)


@contextmanager
def blaming(name: str) -> Iterator[None]:
    """Put the name of a file or model before the message of any `InputError`."""
    try:
        yield
    except InputError as error:
        error.args = (Message(f"{name}: ", error.message),)
        raise


def check_type(name: str, value: object, kind: type, hint: str = "") -> None:
    """For arguments of the public functions that are easily mixed up."""
    if not isinstance(value, kind):
        wanted = f"{name} must be a patterngen.{kind.__name__}, not {type(value).__name__}."
        raise InputError(f"{wanted} {hint}".strip())
