from dataclasses import replace

from patterngen import Settings, discover, evaluate
from patterngen.discovery.trade_off import Point, trade_off
from patterngen.net import net_of
from patterngen.views.charts.trade_off import trade_off_chart
from tests.discovery.logs import messy_log


def test_each_dot_is_its_models_figures_and_the_frontier_leaves_no_better_one():
    log, settings = messy_log(3), Settings(budget=600)
    result = evaluate(log, net_of("a: i > p; b: p > o"), settings)
    own = Point(None, replace(result.models[0], name="<b>$x$"))
    points = [own, *trade_off(result.patterns, settings)]
    recipe, model = points[-1]
    again = evaluate(log, discover(log, recipe.miner, **recipe.parameters)).models[0]
    assert (model.overall, model.precision) == (again.overall, again.precision)

    chart = trade_off_chart(points, 2)
    dots = {
        k: (x, y, colour, size)
        for t in chart.data
        if t.customdata
        for k, x, y, colour, size in zip(
            t.customdata, t.x, t.y, t.marker.color, t.marker.size, strict=True
        )
    }
    assert [dots[k][:3] for k in range(len(points))] == [
        (m.precision, m.generalization, m.fitness) for _, m in points
    ]
    by_size = [dots[k][3] for k in sorted(dots, key=lambda k: points[k].model.score.net.size)]
    assert by_size == sorted(by_size) != by_size[::-1]
    spots = {dot[:2] for dot in dots.values()}
    unbeaten = {s for s in spots if not any(o[0] >= s[0] and o[1] >= s[1] for o in spots - {s})}
    assert set(zip(chart.data[0].x, chart.data[0].y, strict=True)) == unbeaten
    labels = "<br>".join(label.text for label in chart.layout.annotations).split("<br>")
    assert {"Split Miner, default", "Inductive Miner, default"} < set(labels)
    assert "&lt;b&gt;&#36;x&#36;" in labels
