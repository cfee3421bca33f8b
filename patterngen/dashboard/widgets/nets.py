"""A scored model's net, tinted by its losses, in the viewer."""

from collections.abc import Callable

from patterngen.dashboard.state.analysis import Ready
from patterngen.dashboard.widgets import components, text
from patterngen.errors import InputError
from patterngen.measure.results import ModelResult
from patterngen.net import Net
from patterngen.patterns.pattern import Demand
from patterngen.views.drawing.legend import legend_html
from patterngen.views.drawing.net import net_svg


def show(
    ready: Ready,
    model: ModelResult,
    key: str,
    *,
    scale: float,
    chosen: Demand | None,
    activity: str | None = None,
    excess: frozenset[str] = frozenset(),
    height: str = components.NET_HEIGHT,
    on_activity: Callable[[str], object] | None = None,
) -> None:
    theme = components.theme()

    def draw() -> str:
        net = model.score.net
        return net_svg(
            net, model, chosen=chosen, activity=activity, scale=scale, theme=theme, excess=excess
        )

    try:
        svg = ready.analysis.view(("net", model, chosen, activity, scale, theme, excess), draw)
    except InputError as error:
        text.note("info", error.message)
    else:
        components.net_viewer(svg, key, height=height, on_activity=on_activity)


def show_change(
    ready: Ready, before: Net, after: Net, key: str, *, added: frozenset[str], height: str
) -> None:
    theme = components.theme()
    components.net_viewer(
        net_svg(after, added=added, before=before, theme=theme), key, height=height
    )
    components.markup(legend_html(None, added=bool(added), theme=theme), "edited-legend")


def legend(scale: float, excess: bool = False) -> None:
    if scale or excess:
        components.markup(legend_html(scale, theme=components.theme(), excess=excess), "legend")
