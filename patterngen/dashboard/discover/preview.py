"""A model that is not in the workspace yet."""

import streamlit as st

from patterngen.dashboard.state.analysis import Ready
from patterngen.dashboard.state.workspace import MAX_MODELS, Model, Workspace
from patterngen.dashboard.widgets import navigation, nets
from patterngen.measure.results import ModelResult
from patterngen.net import Net
from patterngen.views.findings import loss_scale


def add_button(space: Workspace, net: Net, about: str, key: str) -> None:
    """Once the model is there, the button leads on to Compare."""
    if any(net in (model.net, space.bound(model)) for model in space.models):
        navigation.link(space, "compare", "Compare the models", key=key, type="primary")
        return

    def add() -> None:
        space.put_model(Model(net.name, net, "discovery", about))

    full = len(space.models) >= MAX_MODELS
    st.button(
        "Add to workspace",
        key=key,
        type="primary",
        icon=":material/add:",
        disabled=full,
        help=f"A workspace holds {MAX_MODELS} models at most." if full else None,
        on_click=add,
    )


def draw(ready: Ready, model: ModelResult, key: str) -> None:
    scale = loss_scale([model])
    nets.show(ready, model, key, scale=scale, chosen=None)
    nets.legend(scale)
