"""The choices that a score depends on."""

from dataclasses import dataclass
from math import inf
from numbers import Real
from typing import Literal, get_args

from patterngen.errors import InputError

Oracle = Literal["alpha-plus", "alpha", "overlap", "local"]
Count = Literal["variants", "cases"]
Matching = Literal["partial", "interleavings"]


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How patterns are found and judged. `matching` and `budget` do not change the patterns."""

    oracle: Oracle = "alpha-plus"
    noise: float = 0.05
    count: Count = "variants"
    occurrence: float = 0.4
    balance: float = 0.2
    matching: Matching = "partial"
    budget: float = 30.0
    """Seconds per model; a score that needs longer is estimated and marked as not exact."""

    def __post_init__(self) -> None:
        for name, kind in (("oracle", Oracle), ("count", Count), ("matching", Matching)):
            if getattr(self, name) not in get_args(kind):
                choices = ", ".join(get_args(kind))
                raise InputError(f"{name} must be one of {choices}, not {getattr(self, name)!r}.")
        for name in ("noise", "occurrence", "balance", "budget"):
            if not isinstance(getattr(self, name), Real):
                raise InputError(f"{name} must be a number, not {getattr(self, name)!r}.")
        for name in ("noise", "occurrence", "balance"):
            if not 0 <= getattr(self, name) <= 1:
                raise InputError(f"{name} must be between 0 and 1, not {getattr(self, name)}.")
        if not 0 < self.budget < inf:
            raise InputError(f"budget must be a positive number of seconds, not {self.budget}.")
