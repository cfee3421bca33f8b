"""Discovering a net from a log with Split Miner or Inductive Miner."""

from dataclasses import replace
from math import dist
from numbers import Real
from typing import Any, Literal

from patterngen.alignment import TooManyMarkings, Unbounded, explore
from patterngen.errors import InputError
from patterngen.io.models.read import read_model
from patterngen.log import Log
from patterngen.messages import listed
from patterngen.net import Net, Tokens, Transition
from patterngen.progress import Progress, no_progress

Miner = Literal["split", "inductive"]
MINERS: dict[Miner, str] = {"split": "Split Miner", "inductive": "Inductive Miner"}

EPSILON = 0.1
ETA = 0.4
NOISE = 0.2

_GRID = [(epsilon / 20, eta / 10) for epsilon in range(21) for eta in range(11)]
_NEAREST_TRIED = 24


def discover(
    log: Log,
    miner: Miner,
    *,
    epsilon: float = EPSILON,
    eta: float = ETA,
    noise: float = NOISE,
    progress: Progress = no_progress,
) -> Net:
    """The miner's net, through pm4py. The same log and settings always give the same net.

    Split Miner takes `epsilon` (higher finds more parallel work) and `eta` (higher drops more rare
    paths). Where its net is unbounded or has no complete run, the nearest settings that give a
    usable one are taken, with a notice. Inductive Miner takes `noise` (higher drops more).
    """
    if miner not in MINERS:
        raise InputError(f"miner must be one of {', '.join(MINERS)}, not {miner!r}.")
    for name, value in (("epsilon", epsilon), ("eta", eta), ("noise", noise)):
        if not (isinstance(value, Real) and 0 <= value <= 1):
            raise InputError(f"{name} must be between 0 and 1, not {value!r}.")
    if not log.events:
        raise InputError("The log has no events, so there is nothing to discover a model from.")
    progress(f"Starting {MINERS[miner]}", None)
    try:
        if miner == "split":
            net = _split(log, epsilon, eta, progress)
        else:
            net = _inductive(log, noise, progress)
    except RecursionError:
        raise InputError(
            f"{MINERS[miner]} cannot handle this log: with {len(log.activities):,} activities, "
            "its model is nested too deeply. Leave out rare activities, or merge similar ones."
        ) from None
    notices = net.notices
    if lacking := sorted(set(log.activities) - set(net.labels)):
        notices += (f"{MINERS[miner]} filtered out these activities: {listed(lacking)}.",)
    return replace(net, name=MINERS[miner], notices=notices)


def _inductive(log: Log, noise: float, progress: Progress) -> Net:
    from patterngen.pm4py_adapter import inductive_tree

    tree = inductive_tree(log, noise, lambda share: progress("Running Inductive Miner", share))
    return _net_of(tree, log)


def _split(log: Log, epsilon: float, eta: float, progress: Progress) -> Net:
    from patterngen.pm4py_adapter import split_miner

    mine = split_miner(log)
    notices = []
    if empty := sum(variant.count for variant in log.variants if not variant.activities):
        notices.append(f"Split Miner leaves out cases without events ({empty:,} here).")
    progress("Running Split Miner", None)
    net = _net_of(mine(epsilon, eta), log)
    if fault := _fault(net):
        for near_epsilon, near_eta in _near(epsilon, eta):
            progress(f"Trying Split Miner with epsilon {near_epsilon:g}, eta {near_eta:g}", None)
            net = _net_of(mine(near_epsilon, near_eta), log)
            if not _fault(net):
                break
        else:
            raise InputError(
                f"Split Miner's net {fault}, and no settings near epsilon {epsilon:g} and "
                f"eta {eta:g} give a usable one. Inductive Miner always does."
            )
        notices.append(
            f"With epsilon {epsilon:g} and eta {eta:g}, Split Miner's net {fault}. This net "
            f"comes from epsilon {near_epsilon:g} and eta {near_eta:g}, the nearest that work."
            + (" Epsilon 0 allows no parallel work." if near_epsilon == 0 else "")
        )
    return replace(net, notices=tuple(notices))


def _near(epsilon: float, eta: float) -> list[tuple[float, float]]:
    """Other settings, nearest first. The last resort is epsilon 0, which has no parallel work."""
    others = [point for point in _GRID if point != (epsilon, eta)]
    others.sort(key=lambda point: round(dist(point, (epsilon, eta)), 9))
    return [p for rank, p in enumerate(others) if rank < _NEAREST_TRIED or p[0] == 0]


def _fault(net: Net) -> str | None:
    try:
        return None if explore(net).can_finish[0] else "has no complete run"
    except Unbounded:
        return "is unbounded"
    except TooManyMarkings:
        return None


def _net_of(model: Any, log: Log) -> Net:
    """A miner's model as a net, with activities in place of their indices, and short ids."""
    net = read_model(model)
    place = {name: f"p{number}" for number, name in enumerate(net.places)}
    activity = {None: None} | {str(index): name for index, name in enumerate(log.activities)}

    def renamed(tokens: Tokens) -> Tokens:
        return tuple(place[name] for name in tokens)

    transitions = tuple(
        Transition(f"t{number}", activity[t.label], renamed(t.inputs), renamed(t.outputs))
        for number, t in enumerate(net.transitions)
    )
    finals = tuple(map(renamed, net.finals))
    return Net(renamed(net.places), transitions, renamed(net.initial), finals)
