"""What counting tokens tells about a net whose markings cannot be listed.

Whatever the order of a run, a place ends with its initial tokens, plus those that it was given,
less those that were taken. So what a linear programme over the numbers of firings rules out, no
run does. A programme that is not solved in time rules out nothing.
"""

from typing import Any

from patterngen.alignment.lower_bound import ANY_NUMBER
from patterngen.net import Net, Tokens

_OUT_OF_TIME, _INFEASIBLE = 1, 2
"""Of `linprog`'s statuses."""
_ROUNDING = 1e-3


class MarkingEquation:
    def __init__(self, net: Net) -> None:
        from scipy.sparse import dok_array

        row = {place: k for k, place in enumerate(net.places)}
        taken = dok_array((len(row), len(net.transitions)))
        for k, transition in enumerate(net.transitions):
            for places, sign in ((transition.inputs, 1), (transition.outputs, -1)):
                for place in places:
                    taken[row[place], k] += sign
        self._net, self._taken = net, taken.tocsr()

    def most_firings(self, label: str, seconds: float) -> int | None:
        """No place gives more tokens than it gets. None if the time does not suffice."""
        gains = [-(transition.label == label) for transition in self._net.transitions]
        best = _solve(gains, seconds, A_ub=self._taken, b_ub=self._lost(()))
        if best.status == _OUT_OF_TIME:
            return None
        return int(_ROUNDING - best.fun) if best.success else ANY_NUMBER

    def rules_out(self, final: Tokens, seconds: float) -> bool:
        """Whether no numbers of firings lead to a marking."""
        nothing = [0] * len(self._net.transitions)
        found = _solve(nothing, seconds, A_eq=self._taken, b_eq=self._lost(final))
        return bool(found.status == _INFEASIBLE)

    def _lost(self, final: Tokens) -> list[int]:
        return [self._net.initial.count(place) - final.count(place) for place in self._net.places]


def _solve(costs: list[int], seconds: float, **constraints: Any) -> Any:
    from scipy.optimize import linprog

    return linprog(costs, options={"time_limit": seconds}, **constraints)
