"""pm4py's token-based generalization, one variant at a time."""

from collections import Counter
from math import fsum, sqrt
from typing import Any

from pm4py.algo.conformance.tokenreplay.variants import token_replay
from pm4py.objects.log.obj import Event, EventLog, Trace
from pm4py.objects.petri_net.utils.petri_utils import get_places_shortest_path_by_hidden

from patterngen.log import Log
from patterngen.net import Net
from patterngen.pm4py_adapter.nets import to_pm4py
from patterngen.progress import Progress, no_progress


def token_generalization(log: Log, net: Net, progress: Progress = no_progress) -> float:
    """1 minus the mean of 1 / sqrt(firings) over the transitions; one that never fires counts 1.

    This is `pm4py.generalization_tbr`, which wants every case and cannot be stopped.
    """
    petri, initial, final = to_pm4py(net)
    depth = token_replay.TechnicalParameters.MAX_REC_DEPTH.value
    silent_paths = get_places_shortest_path_by_hidden(petri, depth)
    firings: Counter[Any] = Counter()
    for done, variant in enumerate(log.variants):
        progress("replaying the log", done / len(log.variants))
        case = Trace([Event({"concept:name": activity}) for activity in variant.activities])
        (replay,) = token_replay.apply_log(
            EventLog([case]),
            petri,
            initial,
            final,
            places_shortest_path_by_hidden=silent_paths,
            show_progress_bar=False,
        )
        for transition in replay["activated_transitions"]:
            firings[transition] += variant.count
    rarities = [1 / sqrt(max(firings[t], 1)) for t in petri.transitions]
    return 1 - fsum(rarities) / max(len(rarities), 1)
