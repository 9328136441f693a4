"""One panel of a vowel chart.

For one group, colour and shape tell the vowels apart, and every token is drawn. For a few,
colour, shape and line tell the groups apart, and only the means are drawn. For more, shape tells
the groups apart and colour the vowels. Nothing rests on colour alone.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ..labels.alphabets import shown_label
from ..summaries.space import hull
from ..tracks import Array
from .chart_data import FEW_GROUPS, UNITS, Chart, Group, Panel, counted_points, ellipse
from .pages import COLOURS, FONT_SIZE, MARKERS

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LINES = ("-", "--", ":")

Legend = dict[str, Any]
Style = dict[str, Any]


def draw_panel(ax: Axes, chart: Chart, panel: Panel, style: Style, legend: Legend) -> list[Any]:
    """Gives the vowels' labels, which are yet to be placed. It adds its keys to `legend`."""
    if len(panel.groups) == 1:
        labels = _draw_vowels(ax, panel, chart.ranks, style, legend)
    elif len(panel.groups) <= FEW_GROUPS:
        labels = _draw_few_groups(ax, panel, style, legend)
    else:
        labels = _draw_many_groups(ax, panel, chart.ranks, style, legend)
    ax.set_xlabel(f"F2 ({UNITS[chart.units]})", size=FONT_SIZE)
    ax.set_ylabel(f"F1 ({UNITS[chart.units]})", size=FONT_SIZE)
    ax.tick_params(labelsize=FONT_SIZE - 1)
    own_name = panel.groups[0].name if len(panel.groups) == 1 else ""
    title = ", ".join(filter(None, (panel.title, own_name)))
    ax.set_title(title, **style | {"size": FONT_SIZE + 1})
    return labels


def _draw_vowels(
    ax: Axes, panel: Panel, ranks: dict[str, int], style: Style, legend: Legend
) -> list[Any]:
    [group], labels = panel.groups, []
    vowels = counted_points(group.tokens)
    for label, points in vowels.items():
        colour, marker = _colour(ranks[label]), MARKERS[ranks[label] % len(MARKERS)]
        labels.append(_label(ax, label, points.mean(axis=0), style | {"weight": "bold"}))
        ax.plot(*points.T, marker, color=colour, ms=2.4, alpha=0.45, mew=0, zorder=2)
        ax.plot(*points.mean(axis=0), marker, color=colour, ms=5, mec="black", mew=0.5, zorder=4)
        if len(points) > 1:
            small = "a speaker's mean" if panel.is_crowd else "token"
            legend[small] = _key(marker="o", linestyle="", markersize=2.4, mew=0)
        legend["mean"] = _key(marker="o", linestyle="", markersize=5, mec="black", mew=0.5)
        _draw_ellipse(ax, points, {"color": colour, "linewidth": 0.7}, legend)
        _draw_course(ax, group.course(label), colour, legend)
    uncounted = group.tokens[~group.tokens["label"].isin(vowels)]
    for label, own in uncounted.groupby("label"):
        mean = own[["x", "y"]].mean().to_numpy()
        labels.append(_label(ax, label, mean, style | {"color": "grey"}))
    crosses = group.tokens.loc[group.tokens["n_doubtful"], ["x", "y"]].to_numpy()
    if len(crosses):
        faint = {"color": "grey", "markersize": 2.5, "mew": 0.5, "alpha": 0.7}
        [legend["doubtful"]] = ax.plot(*crosses.T, "x", zorder=1, **faint)
    line = {"color": "grey", "linestyle": "--", "linewidth": 0.6}
    if _draw_outline(ax, vowels, line):
        legend["outline"] = _key(**line)
    return labels


def _draw_few_groups(ax: Axes, panel: Panel, style: Style, legend: Legend) -> list[Any]:
    shared_keys: Legend = {}
    for place, group in enumerate(panel.groups):
        colour, vowels = _colour(group.rank), counted_points(group.tokens)
        line = {"color": colour, "linestyle": _LINES[group.rank % len(_LINES)], "linewidth": 0.8}
        mark = _mark(group, colour)
        legend[f" {group.name}"] = _key(**line, **mark)  # the space keeps a _name shown
        _draw_outline(ax, vowels, line)
        for label, points in vowels.items():
            ax.plot(*points.mean(axis=0), linestyle="", zorder=4 + place / 10, **mark)
            if panel.has_room:
                _draw_ellipse(ax, points, line | {"linewidth": 0.5, "alpha": 0.6}, shared_keys)
                _draw_course(ax, group.course(label), colour, shared_keys)
    legend |= shared_keys
    return [_draw_star(ax, label, means, "0.45", style) for label, means in _means(panel).items()]


def _draw_many_groups(
    ax: Axes, panel: Panel, ranks: dict[str, int], style: Style, legend: Legend
) -> list[Any]:
    for group in panel.groups:
        legend[f" {group.name}"] = _key(linestyle="", **_mark(group, "black"))
        for label, points in counted_points(group.tokens).items():
            mark = _mark(group, _colour(ranks[label]))
            ax.plot(*points.mean(axis=0), linestyle="", zorder=4, **mark)
    vowels = _means(panel).items()
    return [_draw_star(ax, label, means, _colour(ranks[label]), style) for label, means in vowels]


def _means(panel: Panel) -> dict[str, list[Array]]:
    """By vowel, each group's mean."""
    means: dict[str, list[Array]] = {}
    for group in panel.groups:
        for label, points in counted_points(group.tokens).items():
            means.setdefault(label, []).append(points.mean(axis=0))
    return means


def _draw_star(ax: Axes, label: str, means: list[Array], colour: str, style: Style) -> Any:
    """A vowel is named once, amid its means, and a spoke leads from there to each of them."""
    centre = np.mean(means, axis=0)
    for mean in means:
        ax.plot(*np.transpose([centre, mean]), color=colour, linewidth=0.5, zorder=2)
    return _label(ax, label, centre, style | {"weight": "bold", "size": FONT_SIZE + 1})


def _mark(group: Group, colour: str) -> Style:
    """Every other group has hollow marks, so that two groups differ plainly in grey."""
    face = "white" if group.rank % 2 else colour
    shape = MARKERS[group.rank % len(MARKERS)]
    return {"marker": shape, "ms": 4.5, "mec": colour, "mfc": face, "mew": 0.9}


def _colour(rank: int) -> str:
    return COLOURS[rank % len(COLOURS)]


def _label(ax: Axes, label: str, place: Array, style: Style) -> Any:
    text = shown_label(label)
    return ax.annotate(text, place, (0, 0), textcoords="offset points", zorder=5, **style)


def _draw_ellipse(ax: Axes, points: Array, line: Style, legend: Legend) -> None:
    if len(outline := ellipse(points)):
        ax.plot(*outline.T, zorder=3, **line)
        legend["1 s.d."] = _key(marker="o", linestyle="", markersize=8, mfc="none", mew=0.6)


def _draw_outline(ax: Axes, vowels: dict[str, Array], line: Style) -> bool:
    corners = hull(np.reshape([points.mean(axis=0) for points in vowels.values()], (-1, 2)))
    if len(corners):
        ax.plot(*np.vstack([corners, corners[:1]]).T, zorder=1, **line)
    return len(corners) > 0


def _draw_course(ax: Axes, points: Array, colour: str, legend: Legend) -> None:
    if len(points) < 2:
        return
    ax.plot(*points[:-1].T, color=colour, linewidth=1.1, zorder=3)
    arrow = {"arrowstyle": "-|>", "color": colour, "linewidth": 1.1, "mutation_scale": 7}
    arrow |= {"shrinkA": 0, "shrinkB": 0}
    ax.annotate("", points[-1], points[-2], arrowprops=arrow, zorder=3)
    legend["trajectory"] = _key(marker="$→$", linestyle="", markersize=9, mew=0)


def _key(**style: Any) -> Any:
    from matplotlib.lines import Line2D

    return Line2D([], [], **{"color": "dimgrey", **style})
