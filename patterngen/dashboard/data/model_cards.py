"""The loaded models: what each is, how its labels meet the log, and what can be done with it."""

from dataclasses import replace
from typing import Any

import streamlit as st

from patterngen.binding import bind, mismatch
from patterngen.dashboard.state import loading
from patterngen.dashboard.state.session import controlled
from patterngen.dashboard.state.workspace import Model, Workspace
from patterngen.dashboard.widgets import text
from patterngen.dashboard.widgets.files import model_buttons
from patterngen.dashboard.widgets.inputs import unbounded_warning
from patterngen.log import Log
from patterngen.net import Net, Transition

_LABELS_OFFERED = 12


def show(space: Workspace) -> None:
    for model in space.models:
        with st.container(border=True, key=f"model-{model.id}", gap="xsmall"):
            _card(space, model)


def _card(space: Workspace, model: Model) -> None:
    net = space.bound(model)
    editing = space.choices.get("labels") == model.id
    size = f"{len(net.places)} places, {len(net.transitions)} transitions ({net.silent} silent)"
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        with st.container(gap=None):
            text.heading(model.name)
            text.caption(f"{size}. {model.about}.")
        _rename(space, model)
        if space.log:
            st.button(
                "Labels",
                icon=":material/label:",
                type="primary" if editing else "secondary",
                key=f"labels-{model.id}",
                on_click=lambda: space.choices.update(labels=None if editing else model.id),
            )
        model_buttons(net, model.name, str(model.id))
        st.button(
            "Remove",
            icon=":material/delete:",
            key=f"remove-{model.id}",
            on_click=lambda: space.remove_models(lambda other: other.id == model.id),
        )
    if len(model.pools) > 1:
        _pool(space, model)
    unbounded_warning.warn(space, [model])
    text.notices(net.notices)
    if space.log:
        unmatched = mismatch(net, space.log)
        text.chips("Labels that the log lacks:", unmatched.only_in_model)
        text.chips("Activities that the model lacks:", unmatched.only_in_log)
    if space.log and editing:
        _mapping(space, model, space.log)


def _rename(space: Workspace, model: Model) -> None:
    key = f"name-{model.id}-{model.name}"

    def rename() -> None:
        space.put_model(replace(model, name=st.session_state[key].strip() or model.name))

    with st.popover("Rename", icon=":material/edit:"):
        st.text_input("Name", model.name, max_chars=80, key=key, on_change=rename, width=300)


def _pool(space: Workspace, model: Model) -> None:
    def change(pool: str) -> None:
        if model.file:
            loading.read_file(space, model.file, pool=pool, instead_of=model)

    st.selectbox(
        "Pool",
        model.pools,
        index=None,
        width=420,
        help="The file holds several processes. This one is scored.",
        **controlled(f"pool-{model.id}", model.pool, change, model.pools),
    )


def _mapping(space: Workspace, model: Model, log: Log) -> None:
    """A row for each label that needs attention, or that the user asks for."""
    automatic = _automatic(model.net, log)
    own = list(automatic)
    unmatched = [label for label in own if automatic[label] not in (None, *log.activities)]
    asked = space.choices.setdefault(f"asked-{model.id}", [])
    rows = dict.fromkeys([*unmatched[:_LABELS_OFFERED], *asked, *model.mapping])
    with st.container(border=True, width=720, gap="xsmall"):
        text.caption("Say which activity of the log a label stands for, or make it silent.")
        for label in filter(own.__contains__, rows):
            _mapping_row(space, model, log, label, automatic[label], own.index(label))
        others = [label for label in own if label not in rows]
        if others:
            st.selectbox(
                "Another label",
                others,
                index=None,
                placeholder="Choose a label to change",
                label_visibility="collapsed",
                **controlled(f"another-{model.id}", None, asked.append, others),
            )


def _automatic(net: Net, log: Log) -> dict[str, str | None]:
    """What each label, and each named event of a diagram, becomes if it is not mapped."""
    events = net.origin.silent_events(net) if net.origin else ()
    names = dict.fromkeys([*net.labels, *events])
    probes = tuple(Transition(name, name, (), ()) for name in names)
    probed = bind(replace(net, transitions=probes, origin=None), log).transitions
    return {
        t.id: t.label if t.id in net.labels or t.label in log.activities else None for t in probed
    }


def _mapping_row(
    space: Workspace, model: Model, log: Log, label: str, automatic: str | None, number: int
) -> None:
    reading = automatic if automatic in log.activities else "not in the log"
    names = [f"Automatic: {'silent' if automatic is None else reading}", "Silent (no activity)"]
    names += log.activities
    targets: list[Any] = [..., None, *log.activities]
    target = model.mapping.get(label, ...)

    def change(index: int) -> None:
        mapping = {**model.mapping, label: targets[index]}
        kept = {name: to for name, to in mapping.items() if to is not ...}
        space.put_model(replace(model, mapping=kept))

    left, right = st.columns(2, vertical_alignment="center")
    left.text(label)
    key = f"map-{model.id}-{number}"
    right.selectbox(
        "Stands for",
        range(len(names)),
        format_func=names.__getitem__,
        label_visibility="collapsed",
        **controlled(
            key, targets.index(target) if target in targets else 0, change, range(len(names))
        ),
    )
