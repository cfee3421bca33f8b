"""Which events count, by their lifecycle transition."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from patterngen.errors import Ambiguous
from patterngen.io.logs.options import Lifecycle
from patterngen.messages import Message, Option, counted, listed

STANDARD = frozenset(
    {"schedule", "assign", "reassign", "withdraw", "start", "suspend", "resume", "complete"}
    | {"pi_abort", "ate_abort", "autoskip", "manualskip", "unknown"}
    | {"abort_case", "abort_activity"}
)
"""The transitions of the XES standard's lifecycle model, and bupaR's names for its two aborts."""
STEPS = STANDARD - {"complete"}
_OTHER_WORDS = {
    "start": "started starting begin began begun beginn anfang gestartet begonnen gestart inicio "
    "iniciado début debut démarré",
    "complete": "completed completion end ended finish finished done stop stopped ende beendet "
    "abgeschlossen einde voltooid afgerond fin finalizado completado terminé",
    "schedule": "scheduled",
    "assign": "assigned",
    "reassign": "reassigned",
    "withdraw": "withdrawn",
    "suspend": "suspended pause paused",
    "resume": "resumed",
    "ate_abort": "abort aborted",
}
_MEANINGS = {word: name for name, words in _OTHER_WORDS.items() for word in words.split()}
_KEEP_ALL = Option("lifecycle", "all")


class Kind(NamedTuple):
    """What tells events apart. Names are trimmed, and the transition is in lower case."""

    activity: str
    transition: str
    work: str
    """What a start and its complete share: the activity, less a transition in its name."""


def standard_name(transition: str) -> str:
    """The standard's word for a transition such as "started"; any other stays as it is."""
    return _MEANINGS.get(transition, transition)


def kept_kinds(
    events: Mapping[Kind, int], lifecycle: Lifecycle, name: str
) -> tuple[set[Kind], list[str]]:
    """The kinds of events that stay in the traces, and notices about the choice."""
    transitions: Counter[str] = Counter()
    for kind, count in events.items():
        transitions[kind.transition] += count
    dropped: set[str] = set()
    meant = {transition: standard_name(transition) for transition in transitions}
    if lifecycle == "complete":
        dropped = {t for t in transitions if meant[t] not in ("complete", "")}
    elif lifecycle == "auto" and {"start", "complete"} <= set(meant.values()):
        # Only then: without a start, "assigned" or "done" may well be statuses of their own.
        dropped = {t for t in transitions if meant[t] in STEPS}
    elif lifecycle == "auto" and "complete" in transitions:
        dropped = transitions.keys() & STEPS
    kept = {kind for kind in events if kind.transition not in dropped}
    if not kept:
        problem = f"{name} has no complete events, only {listed(sorted(dropped))}."
        message = Message(problem, " Use ", _KEEP_ALL, " to keep those.")
        raise Ambiguous(message, "lifecycle", ("auto", "all"))
    notices: list[str] = []
    if dropped:
        lost_events = counted(sum(transitions[t] for t in dropped), "event")
        fact = f"Left out {lost_events} with the lifecycle transition {listed(sorted(dropped))}; "
        notices.append(Message(fact, _KEEP_ALL, " keeps them."))
    if lost := {kind.work for kind in events} - {kind.work for kind in kept}:
        notices.append(f"Left out altogether, as they never complete: {listed(sorted(lost))}.")
    several = transitions.keys() - dropped - {""}
    if lifecycle == "auto" and len(several) > 1:
        notices.append(
            f"Kept the events of every lifecycle transition among {listed(sorted(several))}. "
            "Where several of them belong to one execution, they look like a repeat."
        )
    return kept, notices
