"""How two models differ, in plain words."""

from collections.abc import Sequence

from patterngen.measure.contrasts import Contrast
from patterngen.views.text.finding_sentences import NAMES_SHOWN, Mark, listed

MEANING = (
    "What one model allows and the other does not, judged by their runs and not by how they are "
    "drawn. The count is of the cases in the log that do it, and so cannot fit the other model. "
    "Click one to see it in both models."
)
ONLY_LABELS = "A model has too many states to compare more than which activities the two have."


def alike(names: Sequence[str]) -> str:
    return (
        f"{listed(names)} have the same activities, and agree on which are parallel, repeatable "
        "and optional."
    )


def contrast_sentence(contrast: Contrast, names: Sequence[str], mark: Mark = str) -> str:
    """`names` are the two models'. Every activity passes through `mark`."""
    one, other = names[contrast.side], names[1 - contrast.side]
    first, *rest = activities = [mark(activity) for activity in contrast.activities]
    these = listed(activities)
    how = "in any order" if contrast.looping else "in parallel"
    return {
        "present": f"{one} has {these}; {other} lacks {'them' if rest else 'it'}.",
        "optional": f"{one} can do without {these}; {other} cannot.",
        "repeatable": f"{one} lets {these} repeat; {other} does not.",
        "parallel": f"{one} has {these} {how}; {other} does not.",
        "beside": f"{one} has {first} {how} with {listed(rest)}; {other} does not.",
    }[contrast.kind]


def whole_list(contrast: Contrast) -> str:
    """The activities of a list that the sentence cuts short; empty if it names them all."""
    activities = contrast.activities[contrast.kind == "beside" :]
    return f"All: {', '.join(activities)}" if len(activities) > NAMES_SHOWN else ""
