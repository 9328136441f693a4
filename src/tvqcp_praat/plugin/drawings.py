"""A vowel chart as a table of marks, which a script draws in Praat's Picture window."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from ..errors import TvqcpError, inform, listed
from ..figures.charts import UNITS, Chart, ellipse
from ..figures.pages import COLOURS
from ..figures.placing import free_offsets
from ..labels.alphabets import shown_label
from ..summaries.space import hull
from ..tables.writing import Columns
from ..tracks import Array

_POINTS = np.array([300.0, 220.0])  # the size of Praat's standard viewport
_LETTER = np.array([3.8, 5.5])  # half a letter's, in points
_GREY = "{0.55,0.55,0.55}"


def chart_marks(table: Any, speaker: str, units: str, keep_doubtful: bool) -> Columns:
    """The first mark is the axes. A point's x2 and y2 are unused."""
    chart = Chart(table, units, keep_doubtful)
    if speaker and speaker not in chart.speakers:
        raise TvqcpError(f"there is no speaker {speaker!r}; the speakers are {listed(chart.speakers)}")
    if not speaker and len(chart.speakers) > 1:
        inform(f"the first speaker was drawn; type another in the field Speaker: {listed(chart.speakers)}")
    speaker = speaker or chart.speakers[0]
    own, corners = (
        chart.tokens[chart.tokens["speaker"] == speaker],
        np.transpose([chart.limits(axis, [speaker]) for axis in "xy"]),
    )
    marks: list[tuple[Any, ...]] = [("axes", *corners.ravel(), "black", UNITS[chart.units])]

    def add_lines(points: Array, kind: str, colour: str) -> None:
        marks.extend((kind, *a, *b, colour, "") for a, b in zip(points, points[1:], strict=False))

    inside = own["x"].between(*sorted(corners[:, 0])) & own["y"].between(*sorted(corners[:, 1]))
    marks += [("cross", x, y, 0, 0, _GREY, "") for x, y in own.loc[own["n_doubtful"] & inside, ["x", "y"]].to_numpy()]
    means = {}
    for label, vowel in own[own["n"]].groupby("label"):
        points, code = vowel[["x", "y"]].to_numpy(), COLOURS[chart.ranks[label] % len(COLOURS)]
        colour = "{" + ",".join(f"{int(code[n : n + 2], 16) / 255:.2f}" for n in (1, 3, 5)) + "}"
        means[label] = points.mean(axis=0)
        marks += [("token", x, y, 0, 0, colour, "") for x, y in points] + [("mean", *means[label], 0, 0, colour, "")]
        add_lines(ellipse(points).T, "line", colour)
        course = chart.course(speaker, label)
        add_lines(course[:-1], "line", colour)
        add_lines(course[-2:], "arrow", colour)
    anchors = np.reshape(list(means.values()), (-1, 2))
    add_lines(np.vstack([hull(anchors), hull(anchors)[:1]]), "outline", _GREY)
    scale, names = _POINTS / (corners[1] - corners[0]), [shown_label(label) for label in means]
    offsets, _ = free_offsets(
        (anchors - corners[0]) * scale, [_LETTER * (len(n), 1) for n in names], np.zeros(2), _POINTS
    )
    marks += [
        ("label", *place, 0, 0, "black", _literal(n)) for place, n in zip(anchors + offsets / scale, names, strict=True)
    ]
    marks.append(("title", 0, 0, 0, 0, "black", _literal(speaker)))
    return dict(
        zip(("kind", "x1", "y1", "x2", "y2", "colour", "text"), map(list, zip(*marks, strict=True)), strict=True)
    )


def _literal(text: str) -> str:
    """In a picture, Praat takes these characters for italics, bold, scripts and trigraphs."""
    return re.sub(r"[%#^_$\\]", lambda found: "\\bs" if found[0] == "\\" else f"\\{found[0]} ", text)
