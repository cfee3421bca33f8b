"""A simulated home insurer that handles claims.

The three checks on a large claim run side by side, but at different speeds, so that some orders
are far more common than others. Documents are often requested again, estimates seldom revised.
"""

from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from math import log
from random import Random

CASES = 3000
SEED = 2024

_FIRST_MONDAY = datetime(2024, 1, 8, 8, tzinfo=UTC)
_HOURS_A_DAY = 9
_HOURS_BETWEEN_CLAIMS = 0.65

_ACTIVITIES = {
    # The team, then the usual working hours of waiting and of work.
    "Register claim": ("Service desk", 0.1, 0.2),
    "Check policy": ("Claims handler", 2, 0.3),
    "Request documents": ("Claims handler", 2, 0.2),
    "Send reminder": ("Service desk", 30, 0.1),
    "Receive documents": ("Service desk", 16, 0.1),
    "Check for fraud": ("Fraud analyst", 3, 3),
    "Inspect damage": ("Surveyor", 8, 4),
    "Get repair quote": ("Repair network", 11, 8),
    "Estimate payout": ("Claims handler", 4, 0.8),
    "Review estimate": ("Team lead", 4, 0.4),
    "Revise estimate": ("Claims handler", 5, 0.6),
    "Decide claim": ("Team lead", 2, 0.2),
    "Pay claim": ("Finance", 3, 0.3),
    "Send rejection": ("Claims handler", 3, 0.3),
    "Inform broker": ("Service desk", 3, 0.3),
    "Close claim": ("Claims handler", 6, 0.1),
}
_ENTERED_BY_HAND = {"Check policy", "Check for fraud", "Inspect damage", "Get repair quote"}


@dataclass(frozen=True)
class Work:
    """One execution of an activity."""

    activity: str
    team: str
    start: datetime
    end: datetime


@dataclass
class _Claim:
    """The work on one claim so far. Times are working hours since the office first opened."""

    random: Random
    now: float
    done: list[Work] = field(default_factory=list)

    def do(self, *activities: str) -> None:
        """Start the activities side by side, and wait for the last."""
        ends = []
        for activity in activities:
            team, waiting, working = _ACTIVITIES[activity]
            start = self.now + self.random.lognormvariate(log(waiting), 0.9)
            ends.append(start + self.random.lognormvariate(log(working), 0.5))
            self.done.append(Work(activity, team, _on_calendar(start), _on_calendar(ends[-1])))
        self.now = max(ends)

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def rounds(self, first: float, again: float) -> range:
        """No rounds, or with probability `first` one or more."""
        count = 0
        while self.chance(again if count else first):
            count += 1
        return range(count)


def simulate() -> dict[str, list[Work]]:
    """Each claim's work, in the order in which it ended."""
    random = Random(SEED)
    cases = {}
    arrival = 0.0
    for number in range(1, CASES + 1):
        arrival += random.expovariate(1 / _HOURS_BETWEEN_CLAIMS)
        claim = _Claim(random, arrival)
        _handle(claim)
        cases[f"CL-{number:04}"] = _as_recorded(claim)
    return cases


def _handle(claim: _Claim) -> None:
    claim.do("Register claim")
    claim.do("Check policy")
    for _ in claim.rounds(0.55, 0.35):
        claim.do("Request documents")
        for _ in claim.rounds(0.15, 0.4):
            claim.do("Send reminder")
        claim.do("Receive documents")
    if claim.chance(0.45):
        claim.do("Check for fraud", "Inspect damage", "Get repair quote")
    claim.do("Estimate payout")
    claim.do("Review estimate")
    if claim.chance(0.085):
        # A disputed estimate is rarely settled by one revision.
        for _ in range(claim.random.choices([1, 2, 3], [1, 17, 2])[0]):
            claim.do("Revise estimate")
            claim.do("Review estimate")
    claim.do("Decide claim")
    if claim.chance(0.68):
        claim.do("Pay claim")
    else:
        claim.do("Send rejection", "Inform broker")
    claim.do("Close claim")


def _as_recorded(claim: _Claim) -> list[Work]:
    """Now and then a check is not entered at all, or is ticked off only at the very end."""
    done = sorted(claim.done, key=lambda work: work.end)
    if claim.chance(0.02):
        work = claim.random.choice([w for w in done if w.activity in _ENTERED_BY_HAND])
        done.remove(work)
        if claim.chance(0.5):
            closing = done[-1].start
            late = replace(work, start=closing - timedelta(minutes=2), end=closing)
            done = sorted([*done, late], key=lambda work: work.end)
    return done


def _on_calendar(hours: float) -> datetime:
    """The office is open from 8 to 17, Monday to Friday."""
    day, hour = divmod(hours, _HOURS_A_DAY)
    week, weekday = divmod(day, 5)
    return _FIRST_MONDAY + timedelta(weeks=week, days=weekday, seconds=int(hour * 3600))
