"""A log as JSON: its variants, with each case's id and overlaps."""

from typing import Any

from patterngen.io import limits
from patterngen.log import Log, Overlaps, Variant, overlaps_in, packed_ids, variant_of
from patterngen.progress import Progress
from patterngen.saved.values import Value, notices_json, notices_of

_VARIANTS_PER_REPORT = 4096


def log_json(log: Log) -> dict[str, Any]:
    activities = {name: at for at, name in enumerate(log.activities)}
    sets: dict[Overlaps, int] = {}
    variants = [
        {
            "trace": [activities[name] for name in variant.activities],
            "cases": variant.count,
            "ids": variant.all_case_ids(),
            "overlaps": [sets.setdefault(pairs, len(sets)) for pairs in variant.overlaps],
        }
        for variant in log.variants
    ]
    return {
        "name": log.name,
        "notices": notices_json(log.notices),
        "holds_start_events": log.keeps_starts,
        "activities": log.activities,
        "overlap_sets": None if log.overlaps is None else list(sets),
        "variants": variants,
    }


def log_of_json(log: Value, progress: Progress) -> Log:
    activities = log["activities"].list_of(str)
    if len(activities) > limits.ACTIVITIES:
        raise limits.past_limit("The log", f"{limits.ACTIVITIES:,} different activities")
    timed = not log["overlap_sets"].is_null
    sets = [_overlaps(pairs) for pairs in log["overlap_sets"].entries()] if timed else []
    entries = log["variants"].entries()
    variants = []
    for at, entry in enumerate(entries):
        if at % _VARIANTS_PER_REPORT == 0:
            progress("Reading the log", at / len(entries))
        variants.append(_variant(entry, activities, sets))
    if not any(variant.activities for variant in variants):
        raise log["variants"].wrong("holds no event")
    if len({variant.activities for variant in variants}) < len(variants):
        raise log["variants"].wrong("holds a trace twice")
    overlaps = overlaps_in(variants) if timed else None
    if overlaps and len(overlaps) > limits.OVERLAPPING_PAIRS:
        raise limits.past_limit("The log", f"{limits.OVERLAPPING_PAIRS:,} overlapping pairs")
    return Log(
        tuple(variants),
        name=log["name"].of(str),
        notices=notices_of(log["notices"]),
        overlaps=overlaps,
        keeps_starts=log["holds_start_events"].of(bool),
    )


def _variant(entry: Value, activities: list[str], sets: list[Overlaps]) -> Variant:
    trace, ids = entry["trace"].picks_from(activities), entry["ids"].list_of(str)
    cases, overlaps = (
        entry["cases"].within(1, limits.TABLE_ROWS),
        entry["overlaps"].picks_from(sets),
    )
    if len(trace) > limits.TRACE_EVENTS:
        raise limits.past_limit(entry.path, f"{limits.TRACE_EVENTS:,} events per trace")
    if len(ids) > cases or len(overlaps) not in (0, cases):
        raise entry.wrong("has ids or overlaps for another number of cases")
    try:
        return variant_of(trace, cases, packed_ids(ids), overlaps)
    except UnicodeError:
        raise entry["ids"].wrong("is not valid text") from None


def _overlaps(pairs: Value) -> Overlaps:
    found = set()
    for pair in pairs.entries():
        names = sorted(pair.list_of(str))
        if len(names) != 2 or names[0] == names[1]:
            raise pair.wrong("is not a pair of activities")
        found.add((names[0], names[1]))
    return tuple(sorted(found))
