"""Vowel charts: F1 downward and F2 leftward, so that they lie as the tongue does."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from ..accepted import PathLike
from ..errors import TvqcpError, listed, warn
from ..labels.alphabets import shown_label
from ..settings import check_choice, check_number
from ..summaries.means import long_rows, middle_rows, tell_left_out
from ..summaries.space import hull
from ..tracks import Array
from ..vowels.sampling import bark
from .pages import COLOURS, FONT_SIZE, MARKERS, new_figure, text_style
from .placing import place_labels

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

UNITS = {"hz": "Hz", "bark": "Bark", "lobanov": "Lobanov z", "nearey": "Nearey ratio"}
_PANEL = (3.4, 2.85)  # inches: a journal's column
_PER_PAGE = 6
_LINES = ("-", "--", "-.", ":", (0, (5, 1)), (0, (3, 1, 1, 1, 1, 1)))
_FEWEST_FOR_ELLIPSE = 4


def plot_vowels(
    table: pandas.DataFrame | PathLike,
    *,
    ax: Axes | None = None,
    units: Literal["hz", "bark", "lobanov", "nearey"] = "hz",
    overlay: bool = False,
    keep_doubtful: bool = False,
    page: int | None = None,
) -> Figure:
    """Draw each speaker's vowel chart, on shared axes.

    It shows the tokens, each vowel's mean with an ellipse of one standard deviation, the outline of the means,
    and each vowel's mean trajectory if the table has several points. Stress marks are merged.

    Parameters
    ----------
    table, keep_doubtful
        As for `summarize`. A doubtful token that does not count is a grey cross.
    ax
        The axes to draw in, where speakers are overlaid; a new pyplot figure if not given.
    units
        "hz", "bark", or "lobanov" or "nearey" if the table has those.
    overlay
        Draw the speakers in one chart, not side by side.
    page
        Which six speakers to draw, from 1. If not given, up to 36 are drawn.

    Returns
    -------
    matplotlib.figure.Figure
        To show or to save.

    Examples
    --------
    >>> figure = tvqcp.plot_vowels(tvqcp.measure("examples/talk.wav", labels="vowels"), units="bark")
    >>> figure.axes[0].get_xlabel()
    'F2 (Bark)'
    """
    chart = Chart(table, units, keep_doubtful)
    pages = chart.pages()
    speakers = pages[check_number("page", page, 1, len(pages), int) - 1] if page else chart.speakers[:36]
    if not page and len(speakers) < len(chart.speakers):
        warn(f"only {len(speakers)} of {len(chart.speakers)} speakers are drawn; draw page=1 to {len(pages)} in turn")
    return chart.figure(speakers, overlay or ax is not None, ax, shown=True)


def chart_pages(
    table: Any, units: str = "hz", overlay: bool = False, keep_doubtful: bool = False, width: float | None = None
) -> Iterator[Figure]:
    chart = Chart(table, units, keep_doubtful)
    return (chart.figure(speakers, overlay, width=width) for speakers in chart.pages())


class Chart:
    def __init__(self, table: Any, units: str, keep_doubtful: bool) -> None:
        self.units = check_choice("units", units, UNITS)
        rows = long_rows(table, True, keep_doubtful)
        if self.units in ("lobanov", "nearey") and f"F1_{self.units}" not in rows:
            raise TvqcpError(f"the table has no column F1_{self.units}; measure with --normalize {self.units}")
        y, x = (rows[f"F{n}_{self.units}"] if f"F{n}_{self.units}" in rows else rows[f"F{n}"] for n in (1, 2))
        x, y = (bark(x), bark(y)) if self.units == "bark" and "F1_bark" not in rows else (x, y)
        rows = rows.assign(x=x, y=y)
        tokens = middle_rows(rows)
        tell_left_out(tokens)
        self.tokens = tokens[~tokens["n_excluded"]].dropna(subset=["x", "y"])
        if self.tokens.empty:
            raise TvqcpError("no row has both F1 and F2, so there is no chart to draw; see the table's column reason")
        if absent := sorted(set(tokens["speaker"]) - set(self.tokens["speaker"])):
            warn(f"no token of {listed(absent)} can be drawn; see the table's columns reason and review")
        self.speakers = sorted(set(self.tokens["speaker"]))
        self.courses = _courses(rows)
        # Vowels that lie side by side get different colours.
        centres = self.tokens.groupby("label")[["x", "y"]].mean()
        spread = (centres - centres.mean()) / (centres.std().fillna(1) + 1e-9)
        self.ranks = {label: n for n, label in enumerate(np.arctan2(spread["y"], spread["x"]).sort_values().index)}

    @cached_property
    def style(self) -> dict[str, Any]:
        return text_style([*self.speakers, *self.ranks])

    def pages(self) -> list[list[str]]:
        return [self.speakers[first : first + _PER_PAGE] for first in range(0, len(self.speakers), _PER_PAGE)]

    def limits(self, axis: str, speakers: list[str]) -> tuple[float, float]:
        """A doubtful token sets them only where its vowel has no other."""
        setting = self.tokens[self.tokens["n"] | ~self.tokens.groupby(["speaker", "label"])["n"].transform("any")]
        values = np.concatenate([rows.loc[rows["speaker"].isin(speakers), axis] for rows in (setting, self.courses)])
        margin = 0.09 * np.ptp(values) or 0.1 * abs(values[0]) or 1
        return values.max() + margin, values.min() - margin

    def course(self, speaker: str, label: str) -> Array:
        own = (self.courses["speaker"] == speaker) & (self.courses["label"] == label)
        return np.asarray(self.courses.loc[own, ["x", "y"]])

    def figure(
        self,
        speakers: list[str],
        overlay: bool,
        ax: Axes | None = None,
        shown: bool = False,
        width: float | None = None,
    ) -> Figure:
        groups = [speakers] if overlay else [[speaker] for speaker in speakers]
        columns = min(len(groups), max(2, round(np.sqrt(len(groups)))), max(1, int((width or 99) / 2.5)))
        rows, scale = -(-len(groups) // columns), width / columns / _PANEL[0] if width else 1
        size = scale * columns * _PANEL[0], scale * rows * _PANEL[1] + 0.4
        figure = ax.get_figure() if ax else new_figure(*size, shown)
        panels = [ax] if ax else [figure.add_subplot(rows, columns, n + 1) for n in range(len(groups))]
        legend: dict[str, Any] = {}
        labels = [self._draw_panel(panel, group, legend) for panel, group in zip(panels, groups, strict=True)]
        limits = {f"{axis}lim": self.limits(axis, speakers) for axis in "xy"}
        for panel in panels:
            panel.set(**limits)
        options = {"frameon": False, "fontsize": FONT_SIZE - 1, "columnspacing": 1, "handletextpad": 0.4}
        place = {"loc": "lower left"} if ax else {"loc": "outside lower center", "ncols": 3 * columns}
        for text in (ax or figure).legend(legend.values(), legend, **place, **options).get_texts():
            text.update(self.style | {"size": FONT_SIZE - 1})
        figure.draw_without_rendering()
        for panel, own in zip(panels, labels, strict=True):
            place_labels(panel, own)
        return figure

    def _draw_panel(self, ax: Axes, speakers: list[str], legend: dict[str, Any]) -> list[Any]:
        labels = []
        for rank, speaker in enumerate(speakers):
            labels += self._draw_speaker(ax, speaker, rank if len(speakers) > 1 else None, legend)
        for axis, name in (("x", "F2"), ("y", "F1")):
            getattr(ax, f"set_{axis}label")(f"{name} ({UNITS[self.units]})", size=FONT_SIZE)
        ax.tick_params(labelsize=FONT_SIZE - 1)
        if len(speakers) == 1:
            ax.set_title(speakers[0], **self.style | {"size": FONT_SIZE + 1})
        return labels

    def _draw_speaker(self, ax: Axes, speaker: str, overlaid: int | None, legend: dict[str, Any]) -> list[Any]:
        """Colour and shape tell the vowels apart, or the speakers where these are `overlaid`."""
        own, means, labels = self.tokens[self.tokens["speaker"] == speaker], [], []
        is_alone = overlaid is None
        for label, vowel in own.groupby("label"):
            rank = self.ranks[label] if overlaid is None else overlaid
            colour, marker = COLOURS[rank % len(COLOURS)], MARKERS[rank % len(MARKERS)]
            counted = vowel.loc[vowel["n"], ["x", "y"]].to_numpy()
            if not len(counted) and not is_alone:
                continue
            middle = counted.mean(axis=0) if len(counted) else vowel[["x", "y"]].mean().to_numpy()
            style = self.style | {"weight": "bold" if len(counted) else "normal", "size": FONT_SIZE - (not is_alone)}
            labels.append(
                ax.annotate(shown_label(label), middle, (0, 0), textcoords="offset points", zorder=5, **style)
            )
            labels[-1].set_color("grey" if not len(counted) else "black" if is_alone else colour)
            if not len(counted):
                continue
            means.append(middle)
            ax.plot(*counted.T, marker, color=colour, ms=2.4, alpha=0.45 if is_alone else 0.25, mew=0, zorder=2)
            ax.plot(*middle, marker, color=colour, ms=5, mec="black", mew=0.5, zorder=4)
            if is_alone and len(counted) > 1:
                legend.setdefault("token", _key(marker="o", linestyle="", markersize=2.4, mew=0))
            if is_alone:
                legend.setdefault("mean", _key(marker="o", linestyle="", markersize=5, mec="black", mew=0.5))
            if is_alone and len(counted) >= _FEWEST_FOR_ELLIPSE:
                ax.plot(*ellipse(counted), color=colour, linewidth=0.7, zorder=3)
                legend.setdefault("1 s.d.", _key(linewidth=0.7))
            if len(course := self.course(speaker, label)) > 1:
                _draw_course(ax, course, colour)
                legend.setdefault("trajectory", _key(marker="$→$", linestyle="", markersize=9, mew=0))
        if is_alone and own["n_doubtful"].any():
            crosses = own.loc[own["n_doubtful"], ["x", "y"]].to_numpy().T
            [legend["doubtful"]] = ax.plot(*crosses, "x", color="grey", markersize=2.5, mew=0.5, alpha=0.7, zorder=1)
        corners = hull(np.reshape(means, (-1, 2)))
        line = {"color": "grey", "linestyle": "--", "linewidth": 0.6}
        if overlaid is not None:
            line = {
                "color": COLOURS[overlaid % len(COLOURS)],
                "linestyle": _LINES[overlaid % len(_LINES)],
                "linewidth": 1,
            }
            legend[f" {speaker}"] = _key(marker=MARKERS[overlaid % len(MARKERS)], markersize=4, **line)
        if len(corners):
            ax.plot(*np.vstack([corners, corners[:1]]).T, zorder=1, **line)
            legend |= {"outline": _key(**line)} if is_alone else {}
        return labels


def _courses(rows: pandas.DataFrame) -> pandas.DataFrame:
    """Each vowel's mean trajectory, from the tokens that count at all their points."""
    whole = rows[rows.groupby("token")["n"].transform("all") & (rows.groupby("token")["n"].transform("size") > 1)]
    shares = (whole["share"] * 5 // 1).clip(0, 4) if "proportion" in rows else whole["share"]
    return whole.groupby(["speaker", "label", shares])[["x", "y"]].mean().dropna().reset_index()


def _draw_course(ax: Axes, points: Array, colour: str) -> None:
    ax.plot(*points[:-1].T, color=colour, linewidth=1.1, zorder=3)
    arrow = {"arrowstyle": "-|>", "color": colour, "linewidth": 1.1, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 7}
    ax.annotate("", points[-1], points[-2], arrowprops=arrow, zorder=3)


def ellipse(points: Array) -> Array:
    """One standard deviation along the principal axes, shape (2, n); empty for too few tokens."""
    if len(points) < _FEWEST_FOR_ELLIPSE:
        return np.zeros((2, 0))
    variances, axes = np.linalg.eigh(np.cov(points.T))
    turn = np.linspace(0, 2 * np.pi, 60)
    return np.asarray(points.mean(axis=0)[:, None] + axes * np.sqrt(variances.clip(0)) @ [np.cos(turn), np.sin(turn)])


def _key(**style: Any) -> Any:
    from matplotlib.lines import Line2D

    return Line2D([], [], **{"color": "dimgrey", **style})
