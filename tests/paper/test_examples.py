"""The rebuilt logs and nets against the paper's tables of statistics."""

import pytest

from patterngen.paper import examples

SIZES = {
    "Generating": (44, 10, 10),
    "Single trace": (21, 6, 5),
    "Flower": (36, 3, 11),
    "Distinct traces": (121, 28, 31),
    "G,H parallel": (50, 11, 11),
    "G,H self loops": (39, 8, 9),
    "D self loop": (43, 9, 10),
    "All parallel": (69, 20, 11),
    "Round robin": (119, 20, 27),
}


def test_the_nets_have_the_published_size_places_and_transitions():
    found = {n.name: (n.size, len(n.places), len(n.transitions)) for n in examples.NINE_NETS}
    assert found == SIZES


@pytest.mark.parametrize(
    ("log", "counts"),
    [
        (examples.ORIGINAL_LOG, {"cases": 1459, "events": 7748, "variants": 5, "activities": 9}),
        (examples.CONCURRENT_LOG, {"cases": 1200, "events": 8400, "variants": 24, "activities": 7}),
    ],
)
def test_the_logs_have_the_published_counts(log, counts):
    assert log.counts() == counts
