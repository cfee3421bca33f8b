"""What one browser has loaded and chosen."""

import secrets
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any, NamedTuple

from patterngen.binding import bind
from patterngen.dashboard.state.jobs import Job
from patterngen.dashboard.state.lru_cache import Recent
from patterngen.errors import InputError
from patterngen.io.logs.filters import LogFilter, filter_log
from patterngen.io.logs.options import ReadOptions
from patterngen.log import Log
from patterngen.messages import counted
from patterngen.net import Net
from patterngen.saved import Provenance, usable
from patterngen.settings import Settings

MAX_MODELS = 40
ANALYSES_KEPT = 3
_OUTLAST_A_FILTER = ("model", "notation", "miner-")
"""How the keys of the choices begin that say nothing about the log."""

new_id = count().__next__


@dataclass(frozen=True, eq=False)
class File:
    name: str
    data: bytes = field(repr=False)
    id: int = field(default_factory=new_id)


class Step(NamedTuple):
    sentence: str
    """With the figures as they were when it was applied."""
    before: Net


@dataclass(frozen=True)
class Trail:
    """How an edited model came from another."""

    source: int
    source_name: str
    steps: tuple[Step, ...]

    @property
    def original(self) -> Net:
        return self.steps[0].before

    @property
    def about(self) -> str:
        return f"{self.source_name} with {counted(len(self.steps), 'edit')}"


@dataclass(frozen=True, eq=False)
class Model:
    """A net as it was read or made, and what the user has said about it."""

    name: str
    net: Net
    origin: Provenance
    about: str
    """Where it came from, in a few words."""
    id: int = field(default_factory=new_id)
    """Stays through a renaming; models are listed by it."""
    mapping: Mapping[str, str | None] = field(default_factory=dict)
    file: File | None = None
    pools: tuple[str, ...] = ()
    pool: str | None = None
    trail: Trail | None = None


@dataclass(frozen=True, eq=False)
class Arrival:
    """A log or a model on its way in. Nothing changes in the workspace unless its job succeeds."""

    job: Job[Callable[[], None]]
    """Gives the step that puts the result in place."""
    file: File | None = None
    options: ReadOptions = field(default_factory=ReadOptions)
    id: int = field(default_factory=new_id)


class Workspace:
    def __init__(self) -> None:
        self.id = secrets.token_urlsafe(16)
        self.whole_log: Log | None = None
        """As it was read."""
        self.filter = LogFilter()
        self.log: Log | None = None
        """What the filter keeps: the log that the pages are about."""
        self.log_file: File | None = None
        """None for a log from a saved workspace, which cannot be read in another way."""
        self.options = ReadOptions()
        self.models: tuple[Model, ...] = ()
        self.settings = Settings()
        self.lent_settings = Settings()
        """Those that a sample brought along."""
        self.arrivals: tuple[Arrival, ...] = ()
        self.choices: dict[str, Any] = {}
        """What is selected on the pages."""
        self.analyses = Recent(ANALYSES_KEPT, on_drop=lambda analysis: analysis.close())
        self.cache = Recent(4 * MAX_MODELS)
        self.jobs = Recent(2 * MAX_MODELS, on_drop=Job.cancel)
        """Work on the log that does not depend on the settings."""
        self._lock = threading.RLock()

    @property
    def size(self) -> int:
        """Roughly the bytes held: the files, and what is derived from each event of a variant."""
        files = {self.log_file, *(m.file for m in self.models), *(a.file for a in self.arrivals)}
        variants = self.whole_log.variants if self.whole_log else ()
        derived = sum(200 * len(v.activities) + len(v.packed_ids) for v in variants)
        return sum(len(file.data) for file in files if file) + derived

    def set_log(self, log: Log | None, file: File | None, options: ReadOptions) -> None:
        """The same file, read in another way, keeps its filter and its settings."""
        again = file is not None and file is self.log_file
        keep = self.filter if again else LogFilter()
        try:
            kept = log and filter_log(log, keep)
        except InputError as error:
            raise InputError(f"{error} Clear the filter to read the log in this way.") from None
        self.analyses.drop()
        self._forget_choices()
        if not again:
            self._return_settings()
        self.whole_log, self.filter, self.log = log, keep, kept
        self.log_file, self.options = file, options

    def set_filter(self, keep: LogFilter) -> None:
        """The analyses stay, so clearing a filter brings the whole log's scores back at once."""
        if self.whole_log and keep != self.filter:
            self.log, self.filter = filter_log(self.whole_log, keep), keep
            lasting = {k: v for k, v in self.choices.items() if k.startswith(_OUTLAST_A_FILTER)}
            self._forget_choices()
            self.choices.update(lasting)

    def put_model(self, model: Model) -> Model:
        """Add a model, or replace the one with its id. A name that is taken gets a number."""
        with self._lock:
            others = [m for m in self.models if m.id != model.id]
            if len(others) >= MAX_MODELS:
                raise InputError(f"A workspace holds {MAX_MODELS} models at most. Remove one.")
            taken = {m.name for m in others}
            names = (model.name if n == 1 else f"{model.name} ({n})" for n in count(1))
            model = replace(model, name=next(name for name in names if name not in taken))
            self.models = tuple(sorted([*others, model], key=lambda m: m.id))
            return model

    def remove_models(self, unwanted: Callable[[Model], bool]) -> None:
        with self._lock:
            self.models = tuple(m for m in self.models if not unwanted(m))

    def bound(self, model: Model) -> Net:
        """The model's net under its name, with its labels settled against the log."""
        log, whole, named = self.log, self.whole_log, replace(model.net, name=model.name)
        if log is None or whole is None:
            return named
        mapping = usable(model.mapping, whole)
        return self.cache.get(("bound", model, log), lambda: bind(named, log, mapping))

    def expect(self, arrival: Arrival) -> None:
        with self._lock:
            self.arrivals = (*self.arrivals, arrival)

    def dismiss(self, arrival: Arrival) -> None:
        arrival.job.cancel()
        with self._lock:
            self.arrivals = tuple(a for a in self.arrivals if a is not arrival)

    def settle(self) -> None:
        """Put in place what has arrived. Pages call this first, so nothing moves under them."""
        with self._lock:
            for arrival in self.arrivals:
                if arrival.job.state == "cancelled":
                    self.dismiss(arrival)
                elif arrival.job.state == "done":
                    try:
                        arrival.job.value()
                    except InputError as error:
                        arrival.job.error, arrival.job.state = error, "failed"
                    else:
                        self.dismiss(arrival)

    def clear(self) -> None:
        """Forget the data, and stop all work on it."""
        for arrival in self.arrivals:
            self.dismiss(arrival)
        self.set_log(None, None, ReadOptions())
        self.models = ()

    def _return_settings(self) -> None:
        """A sample's settings leave with it, but for those that the user has changed."""
        lent = vars(self.lent_settings)
        own = {name: value for name, value in vars(self.settings).items() if value != lent[name]}
        self.settings, self.lent_settings = Settings(**own), Settings()

    def _forget_choices(self) -> None:
        """And the work that followed from them."""
        self.jobs.drop()
        self.cache.drop()
        self.choices.clear()
