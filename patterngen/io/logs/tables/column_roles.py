"""Which column plays which role: the user's choice, or else a guess."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from patterngen.errors import InputError, question
from patterngen.io.logs import Pulse
from patterngen.io.logs.lifecycle import STANDARD, standard_name
from patterngen.io.logs.options import ReadOptions
from patterngen.io.logs.tables import column_names
from patterngen.io.logs.tables.other_shapes import object_centric, one_row_per_case
from patterngen.io.logs.tables.survey import Survey
from patterngen.io.logs.tables.table import Table
from patterngen.io.logs.tables.time_guessing import (
    JOIN,
    TimeCandidate,
    candidates,
    guess_ends,
    guess_start,
    holds_numbers,
    holds_text,
)
from patterngen.messages import listed, quoted

_MOST_TRANSITIONS = 30


@dataclass
class Roles:
    """The columns by index. While there are `questions`, the table cannot be read."""

    case: int | None = None
    activity: int | None = None
    lifecycle: int | None = None
    order: int | None = None
    """Orders events of the same time."""
    time: TimeCandidate | None = None
    start: TimeCandidate | None = None
    joined: list[TimeCandidate] = field(default_factory=list)
    """Date columns joined with clock columns, which can be chosen like any other."""
    questions: list[InputError] = field(default_factory=list)


def roles_of(table: Table, options: ReadOptions, pulse: Pulse) -> Roles:
    guess = _Guess(table, Survey(table, pulse))
    roles = guess.roles
    roles.case = guess.named("case", options.case)
    roles.activity = guess.named("activity", options.activity)
    roles.lifecycle = guess.named("lifecycle_column", options.lifecycle_column)
    roles.order = guess.named("order", options.order)
    if not options.case:
        roles.case = guess.case()
    if options.lifecycle_column is None:
        roles.lifecycle = guess.lifecycle()
    if not options.activity:
        roles.activity = guess.activity()
    if roles.case is not None and roles.case == roles.activity:
        guess.ask("activity", "The case and the activity cannot be the same column.")
    if options.order is None and options.time != "":
        roles.order = guess.order(options)
    found = guess.times(options)
    refusal = object_centric(table, roles.case)
    if not (refusal or options.activity or guess.is_plain(roles.activity)):
        refusal = one_row_per_case(table, roles.case, found, guess.survey)
    if refusal:
        roles.questions.insert(0, refusal)
    return roles


def describe(table: Table, roles: Roles, options: ReadOptions) -> list[str]:
    """Notices about what was guessed."""
    titles: dict[int | None, str] = dict(enumerate(table.columns))
    guesses = {
        "case": None if options.case else titles.get(roles.case),
        "activity": None if options.activity else titles.get(roles.activity),
        "time": roles.time.title if roles.time and not options.time else None,
        "start": roles.start.title if roles.start and not options.start else None,
        "lifecycle": None if options.lifecycle_column else titles.get(roles.lifecycle),
        "order": None if options.order else titles.get(roles.order),
    }
    parts = [f"{role} {quoted(column)}" for role, column in guesses.items() if column]
    notices = [f"Guessed the columns: {', '.join(parts)}."] if parts else []
    if roles.time is None and options.time is None and roles.order is None:
        notices.append("Found no time column, so events are in the order of the rows.")
    return notices


def _are_transitions(values: set[str]) -> bool:
    meant = [standard_name(value) for value in values]
    if {"start", "complete"} <= set(meant):
        return 2 * sum(name in STANDARD for name in meant) > len(meant)
    return {"complete"} < values <= STANDARD - {"unknown"}


class _Guess:
    def __init__(self, table: Table, survey: Survey) -> None:
        self.table, self.survey = table, survey
        self.roles = Roles()

    def ask(self, option: str, problem: str) -> None:
        choices = self.table.columns + tuple(c.title for c in self.roles.joined)
        self.roles.questions.append(question(problem, option, choices))

    def named(self, option: str, title: str | None) -> int | None:
        if not title:
            return None
        columns, wanted = self.table.columns, " ".join(title.split())
        if wanted in columns:
            return columns.index(wanted)
        alike = [i for i, column in enumerate(columns) if column.casefold() == wanted.casefold()]
        if len(alike) == 1:
            return alike[0]
        self.ask(option, f"{self.table.name} has no column {quoted(title)}.")
        return None

    def case(self) -> int | None:
        patterns = column_names.CASE + column_names.CASE_IF_REPEATED
        ranks: dict[int, int] = {}
        for index, rank in sorted(self._ranks(patterns).items(), key=lambda item: item[1]):
            # A survey may read the whole table, so it is spared where a better name has won.
            if any(best < rank and not self._is_empty(i) for i, best in ranks.items()):
                break
            if rank < len(column_names.CASE) or self.survey.repeats(index):
                ranks[index] = rank
        return self._best("case", ranks)

    def activity(self) -> int | None:
        best = self._best("activity", self._ranks(column_names.ACTIVITY))
        case, table = self.roles.case, self.table
        if best is None or case is None or self.is_plain(best) or self.survey.varies(best, [case]):
            return best
        # Such as a ticket's present status, beside the history of its changes.
        words = (i for i in self._free() if i != best and holds_text(table, i))
        if not any(self.survey.varies(index, [case]) for index in words):
            return best
        constant = f"{quoted(table.columns[best])} never changes within a case"
        self.ask(
            "activity", f"Cannot tell which column of {table.name} is the activity: {constant}."
        )
        return None

    def is_plain(self, activity: int | None) -> bool:
        title = "" if activity is None else self.table.columns[activity]
        return column_names.rank(title, column_names.PLAIN_ACTIVITY) is not None

    def lifecycle(self) -> int | None:
        """By name, or else by its values, if one activity of one case has several of them."""
        if named := self._ranks(column_names.LIFECYCLE):
            return min(named)
        ranks, activity = self._ranks(column_names.ACTIVITY), self.roles.activity
        if activity is None:
            activity = min(ranks, key=ranks.__getitem__, default=None)
        within = [index for index in (self.roles.case, activity) if index is not None]
        for index in self._free():
            first = {standard_name(value.lower()) for (value,) in self._values((index,))}
            if index == activity or not first & STANDARD or len(first) > _MOST_TRANSITIONS:
                continue
            values = self.survey.few_values(index, _MOST_TRANSITIONS)
            if _are_transitions(values) and self.survey.varies(index, within):
                return index
        return None

    def order(self, options: ReadOptions) -> int | None:
        titles = {i: self.table.columns[i] for i in self._free()}
        named = (i for i, t in titles.items() if column_names.is_order(t) and t != options.time)
        return next((index for index in named if holds_numbers(self.table, index)), None)

    def times(self, options: ReadOptions) -> list[TimeCandidate]:
        """Settle the end and start times. Gives all columns that may hold times."""
        table, roles = self.table, self.roles
        found = candidates(table, roles.case, self._taken(), options.time_format)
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
        return found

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

    def _ranks(self, patterns: tuple[str, ...]) -> dict[int, int]:
        ranks = {i: column_names.rank(self.table.columns[i], patterns) for i in self._free()}
        return {index: rank for index, rank in ranks.items() if rank is not None}

    def _best(self, option: str, ranks: Mapping[int, int]) -> int | None:
        """The column with the best name, an empty one only if there is no other."""
        merits = {i: (self._is_empty(i), rank) for i, rank in ranks.items()}
        best = [index for index, merit in merits.items() if merit == min(merits.values())]
        if not best:
            self.ask(option, f"Cannot tell which column of {self.table.name} is the {option}.")
            return None
        titled = {self.table.columns[index]: (index,) for index in best}
        return best[0] if self._agree(option, titled) else None

    def _is_empty(self, index: int) -> bool:
        return set(self._values((index,))) == {("",)}

    def _taken(self) -> tuple[int | None, ...]:
        return self.roles.case, self.roles.activity, self.roles.lifecycle, self.roles.order

    def _free(self) -> list[int]:
        taken = self._taken()
        return [index for index in range(len(self.table.columns)) if index not in taken]

    def _values(self, indices: tuple[int, ...]) -> tuple[tuple[str, ...], ...]:
        return tuple(tuple(row[i].strip() for i in indices) for row in self.table.sample)
