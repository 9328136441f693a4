"""A vowel chart as a table of marks, which a script draws in Praat's Picture window."""

import re
from itertools import pairwise
from typing import Any

import numpy as np

from ..errors import TvqcpError, inform, listed
from ..figures.chart_data import Chart, Group, Panel
from ..figures.placing import free_offsets
from ..summaries.space import hull
from ..tables.writing import Columns
from ..tracks import Array

_POINTS = np.array([300.0, 220.0])  # the size of Praat's standard viewport
_LETTER = np.array([3.8, 5.5])  # half a letter's, in points
_KEY_PLACE, _KEY_STEP = np.array([10.0, 8.0]), np.array([0.0, 11.0])  # from the lower left corner
_GREY = "{0.55,0.55,0.55}"
_PALE = 0.5  # of a colour's strength; Praat draws nothing transparent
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


def chart_marks(chart: Chart, speaker: str) -> Columns:
    """The first mark is the axes. A point's x2 and y2 are unused."""
    if speaker and speaker not in chart.speakers:
        raise TvqcpError(f"there is no speaker {speaker!r}; choose from {listed(chart.speakers)}")
    if not speaker and len(chart.speakers) > 1:
        others = listed(chart.speakers)
        inform(f"the first speaker was drawn; type another in the field Speaker: {others}")
    [panel] = chart.panels([speaker or chart.speakers[0]], overlay=False)
    corners, look = np.transpose(chart.limits([panel])), chart.look
    scale = _POINTS / (corners[1] - corners[0])
    marks, means = _Marks(), dict[str, list[Array]]()
    for line, group in enumerate(reversed(panel.groups)):
        _add_group(marks, group, panel, chart)
        for name, vowel in group.vowels.items():
            means.setdefault(name, []).append(vowel.mean)
        if len(panel.groups) > 1:
            place = corners[0] + (_KEY_PLACE + line * _KEY_STEP) / scale
            colour = _colour(look.colour(group.rank))
            marks.point("key", place, colour, f"{_SIGNS[group.rank]} {group.name}")
    places = np.reshape([np.mean(own, axis=0) for own in means.values()], (-1, 2))
    for place, own in zip(places, means.values(), strict=True):
        for mean in own if len(own) > 1 else ():
            marks.lines("line", np.array([place, mean]), _GREY)

    names = list(map(look.name_of, means))
    halves = [_LETTER * (len(name), 1) for name in names]
    anchors, avoided = (
        (own - corners[0]) * scale for own in (places, np.reshape(sum(means.values(), []), (-1, 2)))
    )
    offsets, _ = free_offsets(anchors, halves, np.zeros(2), _POINTS, avoided)
    for place, name in zip(places + offsets / scale, names, strict=True):
        marks.point("label", place, text=name)
    # Praat would draw beyond the axes.
    inside = [one for one in marks if ((corners[1] <= one[1:3]) & (one[1:3] <= corners[0])).all()]
    title = _literal(panel.title if look.title is None else look.title)
    axes = "axes", *corners.ravel(), "black", chart.unit
    rows = [axes, *inside, ("title", 0, 0, 0, 0, "black", title)]
    return dict(zip(_TITLES, map(list, zip(*rows, strict=True)), strict=True))


def _add_group(marks: _Marks, group: Group, panel: Panel, chart: Chart) -> None:
    layers, is_alone = panel.layers, len(panel.groups) == 1
    for place in group.crosses if "tokens" in layers else ():
        marks.point("cross", place, _GREY)
    for name, vowel in group.vowels.items():
        code = chart.look.colour(chart.ranks[name] if is_alone else group.rank)
        colour, sign_colour = _colour(code), _colour(code, 1 if vowel.is_sure else _PALE)
        for place in vowel.points if "tokens" in layers else ():
            marks.point("token", place, colour)
        if "means" in layers and is_alone:
            marks.point("mean" if vowel.is_sure else "unsure mean", vowel.mean, colour)
        elif "means" in layers:
            marks.point("label", vowel.mean, sign_colour, _SIGNS[group.rank])
        if "ellipses" in layers:
            marks.lines("line", vowel.ellipse, colour)
        if "arrows" in layers:
            marks.lines("line", vowel.course[:-1], colour)
            marks.lines("arrow", vowel.course[-2:], colour)
    if "outline" in layers:
        colour = _GREY if is_alone else _colour(chart.look.colour(group.rank))
        marks.outline([vowel.mean for vowel in group.vowels.values()], colour)


def _colour(code: str, strength: float = 1) -> str:
    """As Praat writes one."""
    channels = (1 - strength * (1 - channel / 255) for channel in bytes.fromhex(code[1:]))
    return "{" + ",".join(f"{channel:.2f}" for channel in channels) + "}"


def _literal(text: str) -> str:
    """In a picture, Praat takes these characters for italics, bold, scripts and trigraphs."""
    return re.sub(r"[%#^_$]", r"\\\g<0> ", text.replace("\\", "\\bs"))
