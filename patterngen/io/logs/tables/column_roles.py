"""Which column plays which role: the user's choice, or else a guess."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from patterngen.errors import Ambiguous, question
from patterngen.io.logs.lifecycle import STANDARD
from patterngen.io.logs.options import ReadOptions
from patterngen.io.logs.tables import column_names
from patterngen.io.logs.tables.table import Table
from patterngen.io.logs.tables.time_guessing import (
    JOIN,
    TimeCandidate,
    candidates,
    guess_ends,
    guess_start,
)
from patterngen.messages import listed, quoted


@dataclass
class Roles:
    """The columns by index. While there are `questions`, the table cannot be read."""

    case: int | None = None
    activity: int | None = None
    lifecycle: int | None = None
    time: TimeCandidate | None = None
    start: TimeCandidate | None = None
    joined: list[TimeCandidate] = field(default_factory=list)
    """Date columns joined with clock columns, which can be chosen like any other."""
    questions: list[Ambiguous] = field(default_factory=list)


def roles_of(table: Table, options: ReadOptions) -> Roles:
    guess = _Guess(table)
    roles = guess.roles
    if options.case:
        roles.case = guess.named("case", options.case)
    if options.activity:
        roles.activity = guess.named("activity", options.activity)
    roles.lifecycle = guess.lifecycle()
    if not options.case:
        roles.case = guess.by_name("case", column_names.CASE, column_names.CASE_IF_REPEATED)
    if not options.activity:
        roles.activity = guess.by_name("activity", column_names.ACTIVITY)
    if roles.case is not None and roles.case == roles.activity:
        guess.ask("activity", "The case and the activity cannot be the same column.")
    guess.times(options)
    return roles


def describe(table: Table, roles: Roles, options: ReadOptions) -> list[str]:
    """Notices about what was guessed."""
    titles: dict[int | None, str] = dict(enumerate(table.columns))
    guesses = {
        "case": None if options.case else titles.get(roles.case),
        "activity": None if options.activity else titles.get(roles.activity),
        "time": roles.time.title if roles.time and not options.time else None,
        "start": roles.start.title if roles.start and not options.start else None,
        "lifecycle": titles.get(roles.lifecycle),
    }
    parts = [f"{role} {quoted(column)}" for role, column in guesses.items() if column]
    notices = [f"Guessed the columns: {', '.join(parts)}."] if parts else []
    if roles.time is None and options.time is None:
        notices.append("Found no time column, so events are in the order of the rows.")
    return notices


def _are_transitions(values: set[str]) -> bool:
    if {"start", "complete"} <= values:
        return len(values & STANDARD) > len(values - STANDARD)
    # "Started" and "ended" are kept like any value outside the standard, but get its notice.
    sides = sorted(column_names.time_name(v).side for v in values) if len(values) == 2 else []
    return sides == ["end", "start"] or {"complete"} < values <= STANDARD - {"unknown"}


class _Guess:
    def __init__(self, table: Table) -> None:
        self.table = table
        self.roles = Roles()

    def ask(self, option: str, problem: str) -> None:
        choices = self.table.columns + tuple(c.title for c in self.roles.joined)
        self.roles.questions.append(question(problem, option, choices))

    def named(self, option: str, title: str) -> int | None:
        columns, wanted = self.table.columns, " ".join(title.split())
        if wanted in columns:
            return columns.index(wanted)
        alike = [i for i, column in enumerate(columns) if column.casefold() == wanted.casefold()]
        if len(alike) == 1:
            return alike[0]
        self.ask(option, f"{self.table.name} has no column {quoted(title)}.")
        return None

    def by_name(
        self, option: str, patterns: tuple[str, ...], if_repeated: tuple[str, ...] = ()
    ) -> int | None:
        ranks = {}
        for index in self._free():
            rank = column_names.rank(self.table.columns[index], patterns + if_repeated)
            values = self._values((index,))
            if rank is not None and (rank < len(patterns) or len(set(values)) < len(values)):
                ranks[index] = (set(values) == {("",)}, rank)
        best = [index for index, rank in ranks.items() if rank == min(ranks.values())]
        if not best:
            self.ask(option, f"Cannot tell which column of {self.table.name} is the {option}.")
            return None
        titled = {self.table.columns[index]: (index,) for index in best}
        return best[0] if self._agree(option, titled) else None

    def lifecycle(self) -> int | None:
        for index in self._free():
            if column_names.rank(self.table.columns[index], column_names.LIFECYCLE) is not None:
                return index
        activity = self.roles.activity
        if activity is None:
            ranks = {
                i: column_names.rank(self.table.columns[i], column_names.ACTIVITY)
                for i in self._free()
            }
            ranked = [(rank, index) for index, rank in ranks.items() if rank is not None]
            activity = min(ranked)[1] if ranked else None
        for index in self._free():
            values = {value.lower() for (value,) in self._values((index,))} - {""}
            if index != activity and _are_transitions(values):
                return index
        return None

    def times(self, options: ReadOptions) -> None:
        table, roles = self.table, self.roles
        found = candidates(table, (roles.case, roles.activity, roles.lifecycle))
        roles.joined = [c for c in found if len(c.indices) > 1]
        if options.start:
            roles.start = self._time("start", options.start, found)
        if options.time:
            roles.time = self._time("time", options.time, found)
        elif options.time is None:
            best = guess_ends(table, [c for c in found if c != roles.start], roles.case)
            if best and self._agree("time", {c.title: c.indices for c in best}):
                roles.time = best[0]
        if options.start is None and roles.time:
            roles.start = guess_start(table, found, roles.time, roles.case)
        if roles.start and not roles.time and options.time is None:
            roles.time, roles.start = roles.start, None

    def _time(self, option: str, title: str, found: list[TimeCandidate]) -> TimeCandidate | None:
        parts = [title] if title in self.table.columns else title.split(JOIN.strip(), 1)
        indices = tuple(i for part in parts if (i := self.named(option, part)) is not None)
        if len(indices) < len(parts):
            return None
        title = JOIN.join(self.table.columns[index] for index in indices)
        own = TimeCandidate(title, indices, column_names.time_name(title), "moment")
        chosen = next((c for c in found if c.indices == indices), own)
        if len(indices) > 1 and chosen is own:
            self.roles.joined.append(own)
        return chosen

    def _agree(self, option: str, columns: Mapping[str, tuple[int, ...]]) -> bool:
        """Whether equally likely columns hold the same, so that the choice does not matter."""
        if len({self._values(indices) for indices in columns.values()}) == 1:
            return True
        self.ask(option, f"Any of {listed(columns)} in {self.table.name} could be the {option}.")
        return False

    def _free(self) -> list[int]:
        taken = (self.roles.case, self.roles.activity, self.roles.lifecycle)
        return [index for index in range(len(self.table.columns)) if index not in taken]

    def _values(self, indices: tuple[int, ...]) -> tuple[tuple[str, ...], ...]:
        return tuple(tuple(row[i].strip() for i in indices) for row in self.table.sample)
