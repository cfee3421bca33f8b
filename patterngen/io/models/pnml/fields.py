"""The fields of PNML elements, in the spellings of the tools that write them."""

import json
import re

from patterngen.errors import InputError
from patterngen.io.models.xml_elements import attribute, children, xml_safe
from patterngen.io.xml import Element, local_name

INVISIBLE = "$invisible$"

_STAGES = ("start", "schedule", "assign", "reassign", "suspend", "resume", "withdraw")


def text_of(element: Element) -> str:
    """An annotation's content: in <text>, in PIPE's <value>, or bare."""
    inner = (child.text for name in ("text", "value") for child in children(element, name))
    texts = (*inner, element.get("value"), element.text)
    return next((text for text in texts if text and text.strip()), "")


def field(element: Element, *names: str) -> str:
    return next(filter(None, map(text_of, children(element, *names))), "")


def tool_fields(element: Element, name: str) -> list[Element]:
    return [found for tool in children(element, "toolspecific") for found in children(tool, name)]


def is_set(element: Element, flag: str) -> bool:
    """Whether a flag is true, as an attribute, a field, a tool's field or a tool's property."""
    properties = [p for p in tool_fields(element, "property") if p.get("key") == flag]
    fields = [*children(element, flag), *tool_fields(element, flag), *properties]
    return any(v.strip().lower() == "true" for v in (element.get(flag, ""), *map(text_of, fields)))


def kind_of(element: Element) -> str:
    """A node's or an arc's special type in lower case, or "" for an ordinary one."""
    fields = [*children(element, "type", "arctype"), *tool_fields(element, "arctype")]
    kinds = (text.strip().lower() for text in (*map(text_of, fields), element.get("type", "")))
    return next((kind for kind in kinds if kind not in ("", "normal", "regular", "default")), "")


def arc_kind(arc: Element) -> str:
    """As `kind_of`. Some tools say it in the tag, as `<inhibitorArc>`, or in a flag."""
    tag = local_name(arc).lower().removesuffix("arc")
    for flag in ("inhibitor", "reset"):
        marks = [*children(arc, flag), *tool_fields(arc, flag)]
        if is_set(arc, flag) or not all(map(text_of, marks)):
            return flag
    return kind_of(arc) if tag in ("", "input", "output") else tag


def count_of(text: str, what: str, default: int) -> int:
    """A number of tokens. PIPE writes it per colour, as in `Default,1,Red,0`."""
    parts = [part.strip() for part in text.split(",")]
    if parts == [""]:
        return default
    coloured = len(parts) % 2 == 0 and not parts[0].isdigit()
    numbers = parts[1::2] if coloured else [text.strip()]
    if not all(re.fullmatch(r"\+?[0-9]{1,18}(\.0*)?", number) for number in numbers):
        raise InputError(f"{what} is {text.strip()[:40]!r}, which is not a number of tokens.")
    counts = [int(number.partition(".")[0]) for number in numbers]
    if any(counts[1:]):
        raise InputError(f"{what} has tokens of a second colour. Coloured nets cannot be scored.")
    return counts[0]


def is_silent(transition: Element) -> bool:
    """Whether the transition is marked as silent."""
    activities = (tool.get("activity", "") for tool in children(transition, "toolspecific"))
    return any(INVISIBLE in a for a in activities) or is_set(transition, "invisible")


def name_of(transition: Element, has_log_events: bool) -> str:
    """A transition's activity, or "" if it has none.

    In a net where some transitions have a log event (ProM 5), the others have no activity.
    """
    for event in tool_fields(transition, "logevent"):
        name, stage = field(event, "name").replace("\\n", " "), field(event, "type").strip().lower()
        return f"{name}+{stage}" if name and stage in _STAGES else name
    tools = [
        t for t in children(transition, "toolspecific") if attribute(t, "tool").lower() == "prom"
    ]
    if has_log_events or any(attribute(tool, "version").startswith("5") for tool in tools):
        return ""
    activities = (tool.get("activity", "").removesuffix("\\n") for tool in tools)
    return field(transition, "name") or attribute(transition, "name") or next(activities, "")


def exact_label(transition: Element) -> tuple[str, bool] | None:
    """A label as our own writer keeps it, and whether it is literal; None once it was renamed."""
    for kept in tool_fields(transition, "label"):
        try:
            label = json.loads(kept.text or "")
        except (ValueError, RecursionError):
            return None
        if isinstance(label, str) and xml_safe(label).split() == field(transition, "name").split():
            return label, kept.get("literal") == "true"
    return None


def refuse_colours(net: Element) -> None:
    for element in net.iter("{*}hlinscription", "{*}hlinitialMarking"):
        raise InputError(
            f"It is a coloured (high-level) net, with <{local_name(element)}>. "
            "Only place/transition nets can be scored."
        )
