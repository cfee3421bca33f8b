"""What every page stands in: navigation, the workspace, the sidebar and the look."""

from collections.abc import Callable
from functools import cache, partial
from importlib.util import module_from_spec, spec_from_file_location
from typing import cast

import streamlit as st

from patterngen.dashboard import sidebar
from patterngen.dashboard.state import preloading, session
from patterngen.dashboard.state.jobs import plain_error
from patterngen.dashboard.state.workspace import Workspace
from patterngen.dashboard.widgets import components, text
from patterngen.dashboard.widgets.inputs import pending_inputs
from patterngen.dashboard.widgets.navigation import PAGES, page
from patterngen.io.logs.filters import LogFilter
from patterngen.locations import app_root


def run() -> None:
    """Show the page that the URL asks for.

    Each page file calls this too: until `st.navigation` has run once, Streamlit answers a deep
    link by running the file in `pages/` instead of `app.py`.
    """
    icon = components.asset("icon.svg")
    st.set_page_config(page_icon=icon, layout="wide", initial_sidebar_state=240)
    names = {page(name).url_path: name for name in PAGES}
    # The first page is served at "/", so "/data" needs an entry of its own.
    alias = st.Page(
        partial(st.switch_page, page("data")), title="Data", url_path="data", visibility="hidden"
    )
    current = st.navigation([*map(page, PAGES), alias], position="top")
    st.set_page_config(page_title=f"{current.title} · patterngen")
    space, gone = session.open_workspace()
    if current is alias:
        current.run()
    components.frame(current.url_path, space.id)
    space.settle()
    try:
        _show(names[current.url_path], space, gone)
    except Exception as error:
        text.note("error", plain_error(error).message)
    preloading.warm_up()


def _show(name: str, space: Workspace, gone: bool) -> None:
    if space.log or space.models or space.arrivals:
        preloading.wait_for_libraries()
    sidebar.show(space)
    with st.container(key="arrivals"):
        if gone:
            text.note("info", _GONE)
        pending_inputs.show(space, forms=name == "data")
        _active_filter(space)
    with st.container(key=f"page-{name}"):
        _layout(name)(space)


def _active_filter(space: Workspace) -> None:
    if not (space.filter and space.log and space.whole_log):
        return
    cases = f"{space.log.cases:,} of {space.whole_log.cases:,} cases"
    with st.container(horizontal=True, vertical_alignment="center", key="active-filter"):
        text.note("info", f"Filtered to {cases}: {space.log.filter_text}.")
        st.button(
            "Clear the filter",
            icon=":material/filter_alt_off:",
            on_click=space.set_filter,
            args=(LogFilter(),),
        )


@cache
def _layout(name: str) -> Callable[[Workspace], None]:
    spec = spec_from_file_location(f"pages.{name}", app_root() / "pages" / f"{name}.py")
    assert spec and spec.loader
    module = module_from_spec(spec)
    spec.loader.exec_module(module)
    return cast(Callable[[Workspace], None], module.show)


_GONE = (
    "The workspace in that address is gone: it was unused for too long, "
    "or the server was restarted. This is a new one."
)
