"""One panel of a vowel chart.

For one group, colour and shape tell the vowels apart, and every token is drawn. For several,
colour, shape and line tell the groups apart, and only the means are drawn.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ..labels.alphabets import shown_label
from ..summaries.space import hull
from ..tracks import Array
from .chart_data import UNITS, Chart, Group, Panel, counted_points, ellipse
from .pages import COLOURS, FONT_SIZE, MARKERS

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LINES = ("-", "--", ":", "-.", (0, (6, 1.5)), (0, (3, 1, 1, 1, 1, 1)))
_MOST_WITH_ELLIPSES = 3  # groups; with more, the ellipses hide the means
_MOST_ELLIPSES = 30
_MOST_OUTLINES = 6

Legend = dict[str, Any]
Style = dict[str, Any]


def draw_panel(ax: Axes, chart: Chart, panel: Panel, style: Style, legend: Legend) -> list[Any]:
    """Gives the vowels' labels, which are yet to be placed. It adds its keys to `legend`."""
    if len(panel.groups) == 1:
        labels = _draw_vowels(ax, panel, chart.ranks, style, legend)
    else:
        labels = _draw_groups(ax, panel, style, legend)
    ax.set_xlabel(f"F2 ({UNITS[chart.units]})", size=FONT_SIZE)
    ax.set_ylabel(f"F1 ({UNITS[chart.units]})", size=FONT_SIZE)
    ax.tick_params(labelsize=FONT_SIZE - 1)
    own_name = panel.groups[0].name if len(panel.groups) == 1 else ""
    ax.set_title(", ".join(filter(None, (panel.title, own_name))), **style | {"size": FONT_SIZE + 1})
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
        labels.append(_label(ax, label, own[["x", "y"]].mean().to_numpy(), style | {"color": "grey"}))
    crosses = group.tokens.loc[group.tokens["n_doubtful"], ["x", "y"]].to_numpy()
    if len(crosses):
        faint = {"color": "grey", "markersize": 2.5, "mew": 0.5, "alpha": 0.7}
        [legend["doubtful"]] = ax.plot(*crosses.T, "x", zorder=1, **faint)
    line = {"color": "grey", "linestyle": "--", "linewidth": 0.6}
    if _draw_outline(ax, vowels, line):
        legend["outline"] = _key(**line)
    return labels


def _draw_groups(ax: Axes, panel: Panel, style: Style, legend: Legend) -> list[Any]:
    """Each vowel is named once, amid its means, and a spoke leads from there to each of them."""
    means: dict[str, list[Array]] = {}
    by_group = [counted_points(group.tokens) for group in panel.groups]
    has_room = len(by_group) <= _MOST_WITH_ELLIPSES and sum(map(len, by_group)) <= _MOST_ELLIPSES
    shared_keys: Legend = {}
    for group, vowels in zip(panel.groups, by_group, strict=True):
        line, mark = _look_of(group)
        has_outline = len(by_group) <= _MOST_OUTLINES and _draw_outline(ax, vowels, line)
        keyed_line = line if has_outline or has_room else line | {"linestyle": ""}
        legend[f" {group.name}"] = _key(**keyed_line, **mark)  # the space keeps a _name shown
        for label, points in vowels.items():
            means.setdefault(label, []).append(points.mean(axis=0))
            ax.plot(*points.mean(axis=0), linestyle="", zorder=4, **mark)
            if has_room:
                _draw_ellipse(ax, points, line | {"linewidth": 0.5, "alpha": 0.7}, shared_keys)
                _draw_course(ax, group.course(label), line["color"], shared_keys)
    legend |= shared_keys
    labels = []
    for label, own in means.items():
        centre = np.mean(own, axis=0)
        for mean in own:
            ax.plot(*np.transpose([centre, mean]), color="0.6", linewidth=0.45, zorder=2)
        labels.append(_label(ax, label, centre, style | {"weight": "bold", "size": FONT_SIZE + 1}))
    return labels


def _look_of(group: Group) -> tuple[Style, Style]:
    """Every other group has hollow marks, so that two groups differ plainly in grey."""
    colour, rank = _colour(group.rank), group.rank
    line = {"color": colour, "linestyle": _LINES[rank % len(_LINES)], "linewidth": 0.8}
    face = "white" if rank % 2 else colour
    mark = {"marker": MARKERS[rank % len(MARKERS)], "ms": 4.5, "mec": colour, "mfc": face, "mew": 0.9}
    return line, mark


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
    ax.annotate("", points[-1], points[-2], arrowprops=arrow | {"shrinkA": 0, "shrinkB": 0}, zorder=3)
    legend["trajectory"] = _key(marker="$→$", linestyle="", markersize=9, mew=0)


def _key(**style: Any) -> Any:
    from matplotlib.lines import Line2D

    return Line2D([], [], **{"color": "dimgrey", **style})
