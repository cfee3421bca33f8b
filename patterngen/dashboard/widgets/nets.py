"""A scored model's net, tinted by its losses, in the viewer."""

from collections.abc import Callable

from patterngen.dashboard.state.analysis import Ready
from patterngen.dashboard.widgets import components, text
from patterngen.errors import InputError
from patterngen.measure.results import ModelResult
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
    height: str = components.NET_HEIGHT,
    on_activity: Callable[[str], object] | None = None,
) -> None:
    theme = components.theme()

    def draw() -> str:
        net = model.score.net
        return net_svg(net, model, chosen=chosen, activity=activity, scale=scale, theme=theme)

    try:
        svg = ready.analysis.view(("net", model, chosen, activity, scale, theme), draw)
    except InputError as error:
        text.note("info", error.message)
    else:
        components.net_viewer(svg, key, height=height, on_activity=on_activity)


def legend(scale: float) -> None:
    if scale:
        components.markup(legend_html(scale, theme=components.theme()), "legend")
