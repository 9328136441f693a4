"""The size of each speaker's vowel space, from the mean F1 and F2 of each vowel."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas

from ..accepted import PathLike
from ..errors import TvqcpError, inform, listed, warn
from ..labels.alphabets import CORNERS, corner_of, settle_alphabet
from ..labels.marks import marks_of, vowels_of
from ..labels.symbols import ALPHABETS
from ..labels.tier_names import clean
from ..settings import check_choice
from ..tracks import Array
from .choosing import By, Choice, Only, as_text
from .tokens import COUNTS, as_written, counted, long_rows, middle_rows, tell_left_out


def vowel_space(
    table: pandas.DataFrame | PathLike,
    *,
    corners: Sequence[str] | str | None = None,
    alphabet: str | None = None,
    keep_doubtful: bool = False,
    by: By = None,
    only: Only = None,
    pool: bool = False,
    without: Only = None,
    stop_words: PathLike | None = None,
) -> pandas.DataFrame:
    """Measure each speaker's vowel space.

    Parameters
    ----------
    table, keep_doubtful, by, only, pool, without, stop_words
        As for `summarize`. Stress and tone are merged.
    corners
        Your labels for /i a u/ or for /i æ ɑ u/, in that order; recognised if not given.
    alphabet
        The one in which the corners are recognised; found if not given.

    Returns
    -------
    pandas.DataFrame
        A row for each speaker: `triangle_area`, `quadrilateral_area` and `hull_area` in Hz², the
        formant centralisation ratio `fcr` and its inverse `vai`, `mean_distance` in Hz, and the
        counts of `summarize`. A measure whose corner is missing is NaN, with a warning.

    Examples
    --------
    >>> formants = {"F1": [300, 800, 300], "F2": [2300, 1300, 800]}
    >>> table = pandas.DataFrame({"label": ["i", "a", "u"], **formants})
    >>> space = tvqcp.vowel_space(table.assign(speaker="Ann"), corners=["i", "a", "u"])
    >>> float(space["triangle_area"][0]), round(float(space["fcr"][0]), 3)
    (375000.0, 0.871)
    """
    choice = Choice.of(by, only, pool, without, stop_words)
    rows = long_rows(table, vowels_of, keep_doubtful, choice)
    keys = ["speaker", *choice.columns(rows)]
    tokens = middle_rows(rows.assign(F1=counted(rows, "F1"), F2=counted(rows, "F2")), keys)
    tell_left_out(tokens)
    wanted, by_vowel = _corner_vowels(tokens, corners, alphabet)
    measures, lacking = [], {corner: list[str]() for corner in wanted}
    for group, own in tokens.groupby(keys, dropna=False):
        means = own.groupby(own["_vowel"].map(by_vowel))[["F1", "F2"]].mean().dropna()
        names = " ".join(map(as_text, group))
        for corner in set(wanted) - set(means.index):
            lacking[corner].append(names)
        places = means.reindex(list(CORNERS)).to_numpy(float)
        if places[0, 1] <= places[-1, 1]:
            warn(f"the /i/ of {names} lies behind the /u/, which cannot be; review their F2")
        facts = dict(zip(keys, group, strict=True))
        measures.append(facts | _measures(places, own) | own[COUNTS].sum().to_dict())
    for corner, groups in lacking.items():
        if groups:
            warn(
                f"no /{corner}/ counts for {listed(groups)}, so some cells are empty; "
                "see --corners, --keep-doubtful"
            )
    return choice.in_order(pandas.DataFrame(measures), keys)


def hull(points: Array) -> Array:
    """The corners of the convex hull in order; none if the points span no area."""
    from scipy.spatial import ConvexHull, QhullError

    try:
        return np.asarray(points[ConvexHull(points).vertices]) if len(points) > 2 else points[:0]
    except QhullError:
        return points[:0]


def _measures(corners: Array, tokens: pandas.DataFrame) -> dict[str, Any]:
    i, _, a, u = corners
    vowels = tokens.groupby("_vowel")[["F1", "F2"]].mean().dropna().to_numpy(float)
    fcr = (u[1] + a[1] + i[0] + u[0]) / (i[1] + a[0])  # Sapir, Ramig, Spielman and Fox (2010)
    distance = np.nan
    if len(vowels) > 1:
        offsets = tokens[["F1", "F2"]].dropna().to_numpy(float) - vowels.mean(axis=0)
        distance = np.hypot(*offsets.T).mean()
    return {
        "triangle_area": _area(np.array([i, a, u])),
        "quadrilateral_area": _area(corners),
        "hull_area": _area(hull(vowels)),
        "fcr": fcr,
        "vai": 1 / fcr,
        "mean_distance": distance,
    }


def _area(points: Array) -> float:
    """The shoelace formula."""
    x, y = points.T
    return float(abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2) if len(points) else np.nan


def _corner_vowels(
    tokens: pandas.DataFrame, corners: Sequence[str] | str | None, alphabet: str | None
) -> tuple[Sequence[str], dict[str, str]]:
    """The corners that are asked for, and the corner of each vowel that is one."""
    marks = marks_of(tokens["label"].unique())
    if toned := sorted(label for label, own in marks.items() if own.tone):
        inform(f"{listed(toned, 4)} were taken without their tones; --classes can keep them apart")
    if corners:
        named = corners.replace(",", " ").split() if isinstance(corners, str) else corners
        if len(named) not in (3, 4):
            raise TvqcpError(
                f"corners cannot be {corners!r}; give your labels for i, a, u or for i, æ, ɑ, u"
            )
        wanted = CORNERS if len(named) == 4 else CORNERS.replace("æ", "")
        vowels = vowels_of([*marks, *map(clean, named)]) | as_written(tokens["_vowel"])
        own = (vowels[clean(label)] for label in named)
        return wanted, dict(zip(own, wanted, strict=True))
    given = alphabet and check_choice("alphabet", alphabet, ALPHABETS)
    alphabet = settle_alphabet(tokens["label"].value_counts().to_dict(), given, "the table")
    bases = {name: own.base for name, own in marks_of(tokens["_vowel"].unique()).items()}
    found = {name: corner for name in sorted(bases) if (corner := corner_of(bases[name], alphabet))}
    # A language with both has its corner at the back.
    open_vowel = "ɑ" if "ɑ" in found.values() else "a"
    corner_called = {corner: corner for corner in CORNERS} | {open_vowel: "ɑ"}
    found = {label: corner_called[one] for label, one in found.items() if one in corner_called}
    taken = ", ".join(f"/{corner}/ = {label}" for label, corner in found.items())
    inform(f"the corners were taken as {taken or 'absent'}; --corners overrides that")
    return CORNERS if "æ" in found.values() else CORNERS.replace("æ", ""), found
