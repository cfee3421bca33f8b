"""pm4py's token-based generalization, one event at a time."""

from collections import Counter, defaultdict
from functools import lru_cache
from math import fsum, sqrt
from typing import Any

from pm4py.algo.conformance.tokenreplay.variants import token_replay
from pm4py.objects.log.obj import EventLog, Trace
from pm4py.objects.petri_net.obj import Marking
from pm4py.objects.petri_net.semantics import enabled_transitions, execute, is_enabled
from pm4py.objects.petri_net.utils.petri_utils import get_places_shortest_path_by_hidden

from patterngen.log import Log
from patterngen.net import Net
from patterngen.pm4py_adapter.nets import to_pm4py
from patterngen.progress import Progress, no_progress

_Tokens = tuple[tuple[str, int], ...]
_STEPS_KEPT = 100_000


def token_generalization(log: Log, net: Net, progress: Progress = no_progress) -> float:
    """1 minus the mean of 1 / sqrt(firings) over the transitions; one that never fires counts 1.

    This is `pm4py.generalization_tbr`, which wants every case and cannot be stopped. What its
    replay does with an event depends only on the marking, so each such step is taken once.
    """
    replay = _Replay(net)
    step, finish = lru_cache(_STEPS_KEPT)(replay.step), lru_cache(_STEPS_KEPT)(replay.finish)
    firings: Counter[str] = Counter()
    for done, variant in enumerate(log.variants):
        tokens, fired = replay.initial, []
        for activity in variant.activities:
            progress("replaying the log", done / len(log.variants))
            tokens, names = step(tokens, activity)
            fired += names
        for name in fired + finish(tokens):
            firings[name] += variant.count
    rarities = [1 / sqrt(max(firings[t.name], 1)) for t in replay.petri.transitions]
    return 1 - fsum(rarities) / max(len(rarities), 1)


class _Replay:
    def __init__(self, net: Net) -> None:
        self.petri, initial, self._final = to_pm4py(net)
        self.initial = _tokens(initial)
        self._places = {place.name: place for place in self.petri.places}
        self._labelled = defaultdict(list)
        for transition in sorted(self.petri.transitions, key=lambda t: t.name):
            self._labelled[transition.label].append(transition)
        depth = token_replay.TechnicalParameters.MAX_REC_DEPTH.value
        self._silent_paths = get_places_shortest_path_by_hidden(self.petri, depth)

    def step(self, tokens: _Tokens, activity: str) -> tuple[_Tokens, list[str]]:
        """The next marking, and the transitions that fire on the way."""
        if activity not in self._labelled:
            return tokens, []
        marking, candidates = self._marking(tokens), self._labelled[activity]
        enabled = enabled_transitions(self.petri, marking) if len(candidates) > 1 else ()
        chosen = next((t for t in enabled if t.label == activity), candidates[-1])
        silent: list[Any] = []
        if not is_enabled(chosen, self.petri, marking):
            _, marking, silent, _ = token_replay.apply_hidden_trans(
                chosen, self.petri, marking, self._silent_paths, [], 0, set(), [], False
            )
            token_replay.add_missing_tokens(chosen, marking)
        return _tokens(execute(chosen, self.petri, marking)), [t.name for t in (*silent, chosen)]

    def finish(self, tokens: _Tokens) -> list[str]:
        """The silent transitions that fire at the end of a trace."""
        (result,) = token_replay.apply_log(
            EventLog([Trace()]),
            self.petri,
            self._marking(tokens),
            self._final,
            places_shortest_path_by_hidden=self._silent_paths,
            show_progress_bar=False,
        )
        return [t.name for t in result["activated_transitions"]]

    def _marking(self, tokens: _Tokens) -> Any:
        return Marking({self._places[name]: count for name, count in tokens})


def _tokens(marking: Any) -> _Tokens:
    return tuple(sorted((place.name, count) for place, count in marking.items()))
