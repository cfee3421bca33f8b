"""A net under construction, as process trees and BPMN diagrams are turned into one."""

from collections.abc import Iterable, Sequence
from itertools import chain, product

from patterngen.io import limits
from patterngen.io.models.names import Ids
from patterngen.io.models.token_game import Step
from patterngen.net import Net, Tokens, Transition

Option = tuple[Tokens, Tokens]
"""The tokens that a branch gets when it is taken, and when it is not."""

MAX_BRANCHES = 100
_MOST_COMBINED = 3
"""Options up to which each combination gets a step."""
_UNFUSED_FACTOR = 5
"""How many times larger than the limit a net may be before its silent steps are fused."""


class NetBuilder:
    """Collects places and steps, and gives each an id of its own."""

    def __init__(self) -> None:
        self.ids = Ids()
        self.places: list[str] = []
        self.steps: list[Step] = []

    def place(self, name: str = "p") -> str:
        self.places.append(self.ids.new(name))
        return self.places[-1]

    def step(
        self,
        inputs: Iterable[str],
        outputs: Iterable[str],
        label: str | None = None,
        *,
        name: str = "tau",
    ) -> Step:
        if len(self.places) + len(self.steps) > _UNFUSED_FACTOR * limits.NET_NODES:
            raise limits.past_limit("The model", f"{limits.NET_NODES:,} nodes per net")
        self.steps.append(Step(self.ids.new(name), label, tuple(inputs), tuple(outputs)))
        return self.steps[-1]

    def some_of(self, place: str, options: Sequence[Option], always: Tokens = ()) -> dict[str, int]:
        """Take one or more of the options, and give `always` in any case.

        Few options get a step for each combination. With many, one step picks the first option
        taken and each later one is decided in a place of its own. Those places are returned, each
        with the position of its option.
        """
        if len(options) <= _MOST_COMBINED:
            *combinations, _none_taken = product(*options)
            for given in combinations:
                self.step([place], chain(always, *given))
            return {}
        if len(options) > MAX_BRANCHES:
            raise limits.past_limit("An inclusive choice", f"{MAX_BRANCHES} branches")
        undecided = [self.place("optional") for _ in options[1:]]
        for first, (taken, _) in enumerate(options):
            passed = (skipped for _, skipped in options[:first])
            self.step([place], chain(always, *passed, taken, undecided[first:]))
        for pending, option in zip(undecided, options[1:], strict=True):
            for outcome in option:
                self.step([pending], outcome)
        return {pending: number for number, pending in enumerate(undecided, 1)}

    def net(self, steps: Iterable[Step], initial: Tokens, finals: Iterable[Tokens]) -> Net:
        """The net of these steps, none of which waits."""
        transitions = tuple(Transition(s.id, s.label, s.inputs, s.outputs) for s in steps)
        return Net(tuple(self.places), transitions, initial, tuple(finals))
