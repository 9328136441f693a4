"""The size of each speaker's vowel space, from the mean F1 and F2 of each vowel."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..accepted import PathLike
from ..errors import TvqcpError, inform, listed, warn
from ..labels.alphabets import CORNERS, corner_of, settle_alphabet
from ..labels.stress import without_stress
from ..labels.symbols import ALPHABETS
from ..labels.tier_names import clean
from ..settings import check_choice
from ..tracks import Array
from .choosing import By, Choice, Only, as_text
from .tokens import COUNTS, long_rows, middle_rows, tell_left_out

if TYPE_CHECKING:
    import pandas


def vowel_space(
    table: pandas.DataFrame | PathLike,
    *,
    corners: Sequence[str] | str | None = None,
    alphabet: str | None = None,
    keep_doubtful: bool = False,
    by: By = None,
    only: Only = None,
    pool: bool = False,
) -> pandas.DataFrame:
    """Measure each speaker's vowel space.

    Parameters
    ----------
    table, keep_doubtful, by, only, pool
        As for `summarize`. Stress marks are merged.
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
    import pandas

    choice = Choice.of(by, only, pool)
    tokens = middle_rows(long_rows(table, True, keep_doubtful, choice))
    tell_left_out(tokens)
    wanted, by_label = _corner_labels(tokens["label"].value_counts().to_dict(), corners, alphabet)
    keys = ["speaker", *choice.columns(tokens)]
    rows, lacking = [], {corner: list[str]() for corner in wanted}
    for group, own in tokens.groupby(keys, dropna=False):
        counted = own[own["n"]].dropna(subset=["F1", "F2"])
        means = counted.groupby(counted["label"].map(by_label))[["F1", "F2"]].mean()
        for corner in set(wanted) - set(means.index):
            lacking[corner].append(" ".join(map(as_text, group)))
        measures = _measures(means.reindex(list(CORNERS)).to_numpy(float), counted)
        rows.append(dict(zip(keys, group, strict=True)) | measures | own[COUNTS].sum().to_dict())
    for corner, names in lacking.items():
        if names:
            warn(
                f"no /{corner}/ counts for {listed(names)}, so some cells are empty; "
                "see --corners, --keep-doubtful"
            )
    return pandas.DataFrame(rows)


def hull(points: Array) -> Array:
    """The corners of the convex hull in order; none if the points span no area."""
    from scipy.spatial import ConvexHull, QhullError

    try:
        return np.asarray(points[ConvexHull(points).vertices]) if len(points) > 2 else points[:0]
    except QhullError:
        return points[:0]


def _measures(corners: Array, tokens: pandas.DataFrame) -> dict[str, Any]:
    i, _, a, u = corners
    vowels = tokens.groupby("label")[["F1", "F2"]].mean().to_numpy(float)
    fcr = (u[1] + a[1] + i[0] + u[0]) / (i[1] + a[0])  # Sapir, Ramig, Spielman and Fox (2010)
    distance = np.nan
    if len(vowels) > 1:
        offsets = tokens[["F1", "F2"]].to_numpy(float) - vowels.mean(axis=0)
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


def _corner_labels(
    counts: dict[str, int], corners: Sequence[str] | str | None, alphabet: str | None
) -> tuple[Sequence[str], dict[str, str]]:
    """The corners that are asked for, and the corner of each label that is one."""
    if corners:
        named = corners.replace(",", " ").split() if isinstance(corners, str) else corners
        if len(named) not in (3, 4):
            raise TvqcpError(
                f"corners cannot be {corners!r}; give your labels for i, a, u or for i, æ, ɑ, u"
            )
        wanted = CORNERS if len(named) == 4 else CORNERS.replace("æ", "")
        stressless = without_stress(map(clean, named))
        pairs = zip(named, wanted, strict=True)
        return wanted, {stressless[clean(label)]: corner for label, corner in pairs}
    given = alphabet and check_choice("alphabet", alphabet, ALPHABETS)
    alphabet = settle_alphabet(counts, given, "the table")
    found = {label: corner for label in sorted(counts) if (corner := corner_of(label, alphabet))}
    # A language with both has its corner at the back.
    open_vowel = "ɑ" if "ɑ" in found.values() else "a"
    found = {
        label: "ɑ" if corner == open_vowel else corner
        for label, corner in found.items()
        if corner in CORNERS + open_vowel
    }
    taken = ", ".join(f"/{corner}/ = {label}" for label, corner in found.items())
    inform(f"the corners were taken as {taken or 'absent'}; --corners overrides that")
    return CORNERS, found
