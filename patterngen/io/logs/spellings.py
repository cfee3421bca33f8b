"""Names that may be the same: those that look alike are merged, and near ones on request."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from patterngen.io.logs.lifecycle import Kind
from patterngen.messages import Message, Option, abridged, counted, quoted

PADDING = " \t\n\r\0\xa0\ufeff\u200b"


def tidy(text: str) -> str:
    """A name without what cannot be seen: outer spaces, and the way its accents are encoded."""
    return unicodedata.normalize("NFC", text.strip(PADDING).strip())


def likeness(name: str) -> str:
    """What names share that differ only in letter case, spacing, width or a last full stop."""
    letters = "".join(unicodedata.normalize("NFKC", name).casefold().split())
    return (letters[:-1] if letters.endswith((".", "。")) else letters) or name


def settle_spellings(
    kinds: list[Kind], events: Sequence[int], merge: bool
) -> tuple[list[Kind], list[str]]:
    """The kinds, with `merge` each in its most frequent spelling, and a notice of those alike."""
    activities = _spellings((kind.activity for kind in kinds), events)
    alike = [ways for ways in activities.values() if len(ways) > 1]
    if not alike:
        return kinds, []
    groups = [
        " / ".join(f"{quoted(name, exact=True)} ({n:,})" for name, n in ways.most_common(4))
        for ways in sorted(alike, key=Counter.total, reverse=True)
    ]
    found = (
        f"{counted(sum(map(len, alike)), 'name')} that differ only in letter case, spacing, "
        f"character width or a last full stop, here with their events: {abridged(groups, 4)}"
    )
    if not merge:
        advice = Option("merge_names", True), " takes the most frequent spelling."
        return kinds, [Message(f"Kept apart {found}; ", *advice)]
    works = _spellings((kind.work for kind in kinds), events)

    def usual(name: str, spellings: dict[str, Counter[str]]) -> str:
        return spellings[likeness(name)].most_common(1)[0][0]

    merged = [
        Kind(usual(k.activity, activities), k.transition, usual(k.work, works)) for k in kinds
    ]
    return merged, [f"Took the most frequent spelling of {found}."]


def _spellings(names: Iterable[str], events: Sequence[int]) -> dict[str, Counter[str]]:
    spellings: dict[str, Counter[str]] = defaultdict(Counter)
    for name, count in zip(names, events, strict=True):
        spellings[likeness(name)][name] += count
    return spellings
