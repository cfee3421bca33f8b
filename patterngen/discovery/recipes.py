"""The miners and their parameters."""

from dataclasses import dataclass
from numbers import Real
from typing import Literal

from patterngen.errors import InputError

Miner = Literal["split", "inductive", "split-2018"]
MINERS: dict[Miner, str] = {"split": "Split Miner", "inductive": "Inductive Miner"}
"""The two whose nets are the default models."""
TITLES: dict[Miner, str] = {**MINERS, "split-2018": "Split Miner 2018"}

EPSILON = 0.1
ETA = 0.4
NOISE = 0.2


@dataclass(frozen=True)
class Recipe:
    """A miner with its parameters."""

    miner: Miner
    epsilon: float = EPSILON
    eta: float = ETA
    noise: float = NOISE

    def __post_init__(self) -> None:
        if self.miner not in TITLES:
            raise InputError(f"miner must be one of {', '.join(TITLES)}, not {self.miner!r}.")
        for name in ("epsilon", "eta", "noise"):
            value = getattr(self, name)
            if not (isinstance(value, Real) and 0 <= float(value) <= 1):
                raise InputError(f"{name} must be between 0 and 1, not {value!r}.")

    @property
    def title(self) -> str:
        return TITLES[self.miner]

    @property
    def family(self) -> Miner:
        """The one of `MINERS` that this miner is a version of."""
        return "inductive" if self.miner == "inductive" else "split"

    @property
    def parameters(self) -> dict[str, float]:
        """Those that this miner takes."""
        if self.miner == "inductive":
            return {"noise": self.noise}
        return {"epsilon": self.epsilon, "eta": self.eta}

    @property
    def is_default(self) -> bool:
        return self.parameters == Recipe(self.miner).parameters

    def __str__(self) -> str:
        """
        >>> print(Recipe("split", eta=1.0))
        Split Miner (epsilon 0.1, eta 1)
        """
        values = ", ".join(f"{name} {value:g}" for name, value in self.parameters.items())
        return f"{self.title} ({values})"
