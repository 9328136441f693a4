"""A vowel chart as a table of marks, which a script draws in Praat's Picture window."""

import re
from itertools import pairwise
from typing import Any

import numpy as np

from ..errors import TvqcpError, inform, listed
from ..figures.chart_data import UNITS, Chart, Group, counted_points, ellipse
from ..figures.pages import COLOURS
from ..figures.placing import free_offsets
from ..labels.alphabets import shown_label
from ..summaries.choosing import Choice
from ..summaries.space import hull
from ..tables.writing import Columns
from ..tracks import Array

_POINTS = np.array([300.0, 220.0])  # the size of Praat's standard viewport
_LETTER = np.array([3.8, 5.5])  # half a letter's, in points
_KEY_PLACE, _KEY_STEP = np.array([10.0, 8.0]), np.array([0.0, 11.0])  # from the lower left corner
_GREY = "{0.55,0.55,0.55}"
_SIGNS = "+o#x*=^%$&?!"  # one for each group, so that they differ in grey too
_TITLES = ("kind", "x1", "y1", "x2", "y2", "colour", "text")


class _Marks(list[tuple[Any, ...]]):
    def point(self, kind: str, place: Array, colour: str = "black", text: str = "") -> None:
        self.append((kind, *place, 0, 0, colour, _literal(text)))

    def lines(self, kind: str, points: Array, colour: str) -> None:
        self.extend((kind, *start, *end, colour, "") for start, end in pairwise(points))

    def outline(self, means: list[Array], colour: str) -> None:
        corners = hull(np.reshape(means, (-1, 2)))
        self.lines("outline", np.vstack([corners, corners[:1]]), colour)


def chart_marks(
    table: Any, speaker: str, units: str, keep_doubtful: bool, choice: Choice
) -> Columns:
    """The first mark is the axes. A point's x2 and y2 are unused."""
    chart = Chart(table, units, keep_doubtful, choice)
    if speaker and speaker not in chart.speakers:
        raise TvqcpError(f"there is no speaker {speaker!r}; choose from {listed(chart.speakers)}")
    if not speaker and len(chart.speakers) > 1:
        others = listed(chart.speakers)
        inform(f"the first speaker was drawn; type another in the field Speaker: {others}")
    [panel] = chart.panels([speaker or chart.speakers[0]], overlay=False)
    corners = np.transpose(chart.limits([panel]))
    scale = _POINTS / (corners[1] - corners[0])
    marks = _Marks([("axes", *corners.ravel(), "black", UNITS[chart.units])])
    if len(panel.groups) == 1:
        anchors = _add_vowels(marks, panel.groups[0], chart.ranks, corners)
    else:
        anchors = _add_groups(marks, panel.groups)
        for line, group in enumerate(reversed(panel.groups)):
            place = corners[0] + (_KEY_PLACE + line * _KEY_STEP) / scale
            marks.point("key", place, _colour(group.rank), f"{_SIGNS[group.rank]} {group.name}")

    places, names = np.reshape(list(anchors.values()), (-1, 2)), list(map(shown_label, anchors))
    halves = [_LETTER * (len(name), 1) for name in names]
    offsets, _ = free_offsets((places - corners[0]) * scale, halves, np.zeros(2), _POINTS)
    for place, name in zip(places + offsets / scale, names, strict=True):
        marks.point("label", place, text=name)
    marks.point("title", np.zeros(2), text=panel.title)
    return dict(zip(_TITLES, map(list, zip(*marks, strict=True)), strict=True))


def _add_vowels(
    marks: _Marks, group: Group, ranks: dict[str, int], corners: Array
) -> dict[str, Array]:
    """Gives the place that each vowel's label belongs to."""
    for place in group.tokens.loc[group.tokens["n_doubtful"], ["x", "y"]].to_numpy():
        if ((corners[1] <= place) & (place <= corners[0])).all():
            marks.point("cross", place, _GREY)
    means = {}
    for label, points in counted_points(group.tokens).items():
        colour, course = _colour(ranks[label]), group.course(label)
        means[label] = points.mean(axis=0)
        for place in points:
            marks.point("token", place, colour)
        marks.point("mean", means[label], colour)
        marks.lines("line", ellipse(points), colour)
        marks.lines("line", course[:-1], colour)
        marks.lines("arrow", course[-2:], colour)
    marks.outline(list(means.values()), _GREY)
    return means


def _add_groups(marks: _Marks, groups: list[Group]) -> dict[str, Array]:
    by_vowel: dict[str, list[Array]] = {}
    for group in groups:
        means = {label: own.mean(axis=0) for label, own in counted_points(group.tokens).items()}
        marks.outline(list(means.values()), _colour(group.rank))
        for label, mean in means.items():
            by_vowel.setdefault(label, []).append(mean)
            marks.point("label", mean, _colour(group.rank), _SIGNS[group.rank])
    centres = {label: np.mean(means, axis=0) for label, means in by_vowel.items()}
    for label, own_means in by_vowel.items():
        for mean in own_means:
            marks.lines("line", np.array([centres[label], mean]), _GREY)
    return centres


def _colour(rank: int) -> str:
    """As Praat writes one."""
    channels = bytes.fromhex(COLOURS[rank % len(COLOURS)][1:])
    return "{" + ",".join(f"{channel / 255:.2f}" for channel in channels) + "}"


def _literal(text: str) -> str:
    """In a picture, Praat takes these characters for italics, bold, scripts and trigraphs."""

    def escaped(found: re.Match[str]) -> str:
        return "\\bs" if found[0] == "\\" else f"\\{found[0]} "

    return re.sub(r"[%#^_$\\]", escaped, text)
