"""Vowel charts: F1 downward and F2 leftward, so that they lie as the tongue does."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Literal

from ..accepted import PathLike
from ..errors import warn
from ..settings import check_number
from ..summaries.choosing import By, Choice, Only
from .chart_data import Chart, Panel
from .chart_panels import draw_panel
from .pages import FONT_SIZE, new_figure, text_style
from .placing import place_labels

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_PANEL = (3.4, 2.85)  # inches: a journal's column
_NARROWEST = 2.5  # inches
_LEGEND_LINE = 0.17  # inches
_PER_PAGE, _MOST_AT_ONCE = 6, 36


def plot_vowels(
    table: pandas.DataFrame | PathLike,
    *,
    ax: Axes | None = None,
    units: Literal["hz", "bark", "lobanov", "nearey"] = "hz",
    overlay: bool = False,
    keep_doubtful: bool = False,
    page: int | None = None,
    by: By = None,
    only: Only = None,
    pool: bool = False,
) -> Figure:
    """Draw each speaker's vowel chart.

    It shows the tokens, each vowel's mean with an ellipse of one standard deviation, the outline of
    the means, and each vowel's mean trajectory if the table has several points. Stress marks are
    merged.

    Parameters
    ----------
    table, keep_doubtful, only, pool
        As for `summarize`. A doubtful token that does not count is a grey cross.
    ax
        The axes to draw in, where speakers are overlaid; a new pyplot figure if not given.
    units
        "hz", "bark", or "lobanov" or "nearey" if the table has those.
    overlay
        Draw the speakers in one chart, not side by side.
    by
        Columns whose values are drawn in different colours and shapes within a chart.
    page
        Which six speakers to draw, from 1. If not given, up to 36 are drawn.

    Returns
    -------
    matplotlib.figure.Figure
        To show or to save.

    Examples
    --------
    >>> table = tvqcp.measure("examples/talk.wav", labels="vowels")
    >>> figure = tvqcp.plot_vowels(table, units="bark")
    >>> figure.axes[0].get_xlabel()
    'F2 (Bark)'
    """
    chart = Chart(table, units, keep_doubtful, Choice.of(by, only, pool))
    speakers, pages = chart.speakers, _pages(chart.speakers)
    if page:
        speakers = pages[check_number("page", page, 1, len(pages), int) - 1]
    panels = chart.panels(speakers, overlay or ax is not None)
    if len(panels) > _MOST_AT_ONCE:
        warn(
            f"only {_MOST_AT_ONCE} of {len(panels)} speakers are drawn; "
            f"draw page=1 to {len(pages)} in turn"
        )
    return _figure(chart, panels[:_MOST_AT_ONCE], ax, shown=True)


def chart_pages(
    table: Any,
    units: str = "hz",
    overlay: bool = False,
    keep_doubtful: bool = False,
    width: float | None = None,
    **choice: Any,
) -> Iterator[Figure]:
    chart = Chart(table, units, keep_doubtful, Choice.of(**choice))
    pages = _pages(chart.panels(chart.speakers, overlay))
    return (_figure(chart, panels, width=width) for panels in pages)


def _pages(items: list[Any]) -> list[list[Any]]:
    return [items[first : first + _PER_PAGE] for first in range(0, len(items), _PER_PAGE)]


def _figure(
    chart: Chart,
    panels: list[Panel],
    ax: Axes | None = None,
    shown: bool = False,
    width: float | None = None,
) -> Figure:
    most_columns = max(1, int(width / _NARROWEST)) if width else len(panels)
    columns = min(len(panels), max(2, round(len(panels) ** 0.5)), most_columns)
    rows = -(-len(panels) // columns)
    is_one_comparison = len(panels) == 1 and (len(panels[0].groups) > 1 or panels[0].is_crowd)
    width = width or columns * _PANEL[0] * (1.5 if is_one_comparison else 1)
    height = rows * _PANEL[1] * width / columns / _PANEL[0]
    figure = ax.get_figure() if ax else new_figure(width, height, shown)
    axes = [ax] if ax else [figure.add_subplot(rows, columns, n + 1) for n in range(len(panels))]

    names = [group.name for panel in panels for group in panel.groups]
    style = text_style([*chart.speakers, *names, *chart.ranks])
    legend, labels = dict[str, Any](), []
    for own, panel in zip(axes, panels, strict=True):
        labels.append(draw_panel(own, chart, panel, style, legend))
        xlim, ylim = chart.limits(panels if chart.is_normalised else [panel])
        own.set(xlim=xlim, ylim=ylim)
    _add_legend(figure, ax, legend, style)
    figure.draw_without_rendering()
    for own, texts in zip(axes, labels, strict=True):
        place_labels(own, texts)
    return figure


def _add_legend(
    figure: Figure, ax: Axes | None, keys: dict[str, Any], style: dict[str, Any]
) -> None:
    size = FONT_SIZE - 1
    options: dict[str, Any] = {"frameon": False, "fontsize": size, "loc": "lower left"}
    if ax is None:
        width, height = figure.get_size_inches()
        entry_width = 0.5 + 0.06 * max(map(len, keys), default=0)  # inches
        per_line = max(1, int(width / entry_width))
        lines = max(1, -(-len(keys) // per_line))
        figure.set_size_inches(width, height + _LEGEND_LINE * (lines + 1))
        options |= {"loc": "outside lower center", "ncols": max(1, -(-len(keys) // lines))}
    options |= {"columnspacing": 1, "handletextpad": 0.4}
    legend = (ax or figure).legend(keys.values(), keys, **options)
    for text in legend.get_texts():
        text.update(style | {"size": size})
