"""What pages and the report call the options, also inside notices and errors."""

from dataclasses import fields
from typing import Any

from patterngen.io.logs.options import ReadOptions
from patterngen.messages import Option, worded

CHOICES: dict[str, dict[Any, str]] = {
    "lifecycle": {"auto": "Automatic", "all": "Keep all", "complete": "Only complete"},
    "day_first": {True: "Day first (31/12)", False: "Month first (12/31)"},
    "order": {"": "Ties as listed"},
}
"""The labels of the values of those options that have a fixed few."""

_LABELS = {
    "case": "Case column",
    "activity": "Activity column",
    "time": "End time column",
    "start": "Start time column",
    "day_first": "Dates",
    "lifecycle": "Lifecycle events",
    "order": "Order column",
    "drop_duplicates": "Drop duplicate rows",
    "merge_names": "Merge similar names",
    "budget": "Seconds per model",
}
_ASKED = {"pool": "below", "day_first": "which comes first"}
_READING = {field.name for field in fields(ReadOptions)}


def label_of(name: str) -> str:
    """The label of an option's control."""
    return _LABELS.get(name, name.replace("_", " ").capitalize())


def action_of(option: Option) -> str:
    """The label of a button that gives the option its suggested value."""
    if option == Option("lifecycle", "all"):
        return "Keep all events"
    return CHOICES.get(option.name, {}).get(option.value) or label_of(option.name)


def without_flags(sentence: str) -> str:
    """A notice or an error's message that names controls instead of the command line's flags."""
    return worded(sentence, _control)


def _control(option: Option) -> str:
    if option.asked:  # The control stands beside the question.
        return _ASKED.get(option.name, "")
    kind = "reading option" if option.name in _READING else "setting"
    label = CHOICES.get(option.name, {}).get(option.value) or label_of(option.name)
    return f"the {kind} “{label}”"
