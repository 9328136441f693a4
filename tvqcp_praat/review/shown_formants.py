"""Each formant's course through a vowel, made to agree with the values in the table."""

from typing import Any, NamedTuple

import numpy as np

from ..decisions.decision import STEP, Decision
from ..tables.writing import Columns
from ..tracks import Array
from .readings import distance

_AS_IN_TABLE = 0.05  # on the scale of `distance`
_BENDS = 8  # a place lies between frames, so one bend does not quite reach it


class Shown(NamedTuple):
    """One token of the table."""

    rows: Columns  # with its decision
    undecided: Columns  # between the same boundaries, with the engine's own values
    decision: Decision | None


def measured_courses(token: Columns, times: Array, tracked: list[Array]) -> Array:
    """The `token`'s values are what is judged, though an excerpt may be tracked a little otherwise.

    The first of `tracked` is the engine's own. Another is taken only if that one misses.
    """
    names = [f"F{number}" for number in range(1, len(tracked[0]) + 1)]
    values = np.array([token[name] for name in names], float)
    at_rows = [[np.interp(token["time"], times, row) for row in one] for one in tracked]
    misses = distance(np.array(at_rows), values)
    nearest = tracked[0 if misses[0] < _AS_IN_TABLE else int(np.argmin(misses))]
    return np.array([_fitted(token, times, *pair) for pair in zip(nearest, values, strict=True)])


def decided_courses(times: Array, measured: Array, shown: Shown) -> Array:
    courses, (token, undecided, decision) = measured.copy(), shown
    for number in range(1, len(courses) + 1) if decision else ():
        assert decision
        now, before = np.array(token[f"F{number}"], float), undecided[f"F{number}"]
        if np.array_equal(now, before, equal_nan=True):
            continue
        contour = None if decision.contour_times else decision.contour(number)
        if contour and not np.isnan(now).all():
            courses[number - 1] = np.interp(times, *contour) + decision.was_edited_by(number)
        else:
            courses[number - 1] = _fitted(token, times, measured[number - 1], now)
    return courses


def through(times: Array, course: Array, places: list[float], values: Any) -> Array:
    """The course, bent to pass through the values."""
    has_value, known = ~np.isnan(values), ~np.isnan(course)
    at, values = np.array(places)[has_value], np.asarray(values, float)[has_value]
    if not len(at):
        return np.full(len(times), np.nan)
    course = np.interp(times, times[known], course[known]) if known.any() else np.zeros(len(times))
    for _ in range(_BENDS):
        course = course + np.interp(times, at, values - np.interp(at, times, course))
    return course


def _fitted(token: Columns, times: Array, course: Array, values: Array) -> Array:
    if "coefficient" not in token:
        return through(times, course, token["time"], values)
    start, end = token["start"][0], token["end"][0]
    shares = ((times - start) / max(end - start, STEP)).clip(0, 1)
    return np.asarray(values @ np.cos(np.pi * np.outer(token["coefficient"], shares)))
