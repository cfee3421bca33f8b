"""How many nodes and tokens a model may have."""

from collections.abc import Mapping

from patterngen.io import limits
from patterngen.net import Tokens

MAX_TOKENS = 1_000
"""On one place of a marking, or on one arc."""
MAX_ARCS = 1_000_000
"""With each arc counted by its weight."""


def tokens(counts: Mapping[str, int]) -> Tokens:
    check_tokens(counts)
    return tuple(place for place, count in counts.items() for _ in range(count))


def check_tokens(*groups: Mapping[str, int]) -> None:
    """Refuse markings or arc weights that are too large to list token by token."""
    for place, count in (entry for counts in groups for entry in counts.items()):
        if count > MAX_TOKENS:
            raise limits.past_limit(f"Place {place!r}", f"{MAX_TOKENS:,} tokens per place or arc")
    if sum(sum(counts.values()) for counts in groups) > MAX_ARCS:
        raise limits.past_limit("The model", f"{MAX_ARCS:,} tokens in its markings or on its arcs")


def check_size(nodes: int) -> None:
    if nodes > limits.NET_NODES:
        raise limits.past_limit("The model", f"{limits.NET_NODES:,} nodes per net")
