"""How far two vowels are apart, or merged."""

import numpy as np
import pandas

from ..accepted import PathLike
from ..errors import TvqcpError, listed, warn
from ..tracks import Array
from .choosing import By, Choice, Only, as_text, is_wanted
from .tokens import Units, as_written, counted, long_rows, middle_rows, tell_left_out, with_units

# With fewer tokens of each, chance alone often makes a merged pair look distinct.
_FEWEST = 10


def contrast(
    table: pandas.DataFrame | PathLike,
    first: str,
    second: str,
    *,
    units: Units = "hz",
    keep_doubtful: bool = False,
    by: By = None,
    only: Only = None,
    pool: bool = False,
    without: Only = None,
    stop_words: PathLike | None = None,
) -> pandas.DataFrame:
    """Measure how distinct two vowels are in F1 and F2, for each speaker.

    Parameters
    ----------
    table, keep_doubtful, by, only, pool, without, stop_words
        As for `summarize`. A token counts if both its F1 and its F2 do.
    first, second
        Two classes, or two labels with any stress. Commas join several into one side.
    units
        "hz", "bark", or a normalisation that the table has.

    Returns
    -------
    pandas.DataFrame
        The counts `n_first` and `n_second`, the `distance` between the means, `pillai` (0 for a
        merger, near 1 for distinct vowels) and `bhattacharyya` (the affinity of two normal
        distributions: 1 for a merger, near 0 for distinct vowels).

    Examples
    --------
    >>> f1 = np.tile([700, 710, 690, 705, 695], 4) - np.repeat([0, 100], 10)
    >>> table = pandas.DataFrame({"label": ["a"] * 10 + ["o"] * 10, "F1": f1, "speaker": "Ann"})
    >>> result = tvqcp.contrast(table.assign(F2=np.tile([1100, 1140], 10)), "a", "o")
    >>> float(result["distance"][0]), round(float(result["pillai"][0]), 2)
    (100.0, 0.98)
    """
    choice = Choice.of(by, only, pool, without, stop_words)
    rows, titles = with_units(long_rows(table, as_written, keep_doubtful, choice), units)
    keys = ["speaker", *choice.columns(rows)]
    rows = middle_rows(rows.assign(**{title: counted(rows, title) for title in titles}), keys)
    sides = [_side(rows, str(name)) for name in (first, second)]
    if (sides[0] & sides[1]).any():
        raise TvqcpError(f"some tokens are both {first} and {second}; name two different vowels")
    tell_left_out(rows[sides[0] | sides[1]])
    if pool and units in ("hz", "bark") and rows["_speaker"].nunique() > 1:
        warn("pooled voices blur a contrast; select with --normalize, and give that as --units")
    results, few = [], []
    for group, own in rows.groupby(keys, dropna=False):
        one, other = (own.loc[side[own.index], titles].dropna().to_numpy(float) for side in sides)
        facts = dict(zip(keys, group, strict=True)) | {"first": first, "second": second}
        counts = {"n_first": len(one), "n_second": len(other)}
        results.append(facts | counts | _measures(one, other))
        if min(len(one), len(other)) < _FEWEST:
            few.append(" ".join(map(as_text, group)))
    if few:
        warn(
            f"too few tokens, under {_FEWEST} of {first} or of {second}, for {listed(few)}; "
            "chance then makes two vowels look more distinct than they are"
        )
    return choice.in_order(pandas.DataFrame(results), keys)


def _side(rows: pandas.DataFrame, names: str) -> pandas.Series:
    wanted = names.split(",")
    is_class = "vowel_class" in rows and not rows["label"].str.startswith(wanted[0]).any()
    is_class = is_class or ("vowel_class" in rows and rows["vowel_class"].isin(wanted).any())
    return is_wanted(rows["vowel_class" if is_class else "label"], wanted)


def _measures(one: Array, other: Array) -> dict[str, float]:
    """Each has shape (n_tokens, 2). A measure is NaN where the tokens do not span the plane."""
    found = dict.fromkeys(("distance", "pillai", "bhattacharyya"), np.nan)
    if not (len(one) and len(other)):
        return found
    apart, both = one.mean(axis=0) - other.mean(axis=0), np.vstack([one, other])
    found["distance"] = float(np.hypot(*apart))
    if len(both) > 3 and _spans_plane(both):
        between = len(one) * len(other) / len(both) / (len(both) - 1)
        found["pillai"] = float(between * apart @ np.linalg.solve(np.cov(both.T), apart))
    if _spans_plane(one) and _spans_plane(other):
        spreads = np.array([np.cov(one.T), np.cov(other.T)])
        shared = spreads.mean(axis=0)
        shapes = np.linalg.det(spreads).prod() ** 0.25 / np.sqrt(np.linalg.det(shared))
        found["bhattacharyya"] = float(shapes * np.exp(-apart @ np.linalg.solve(shared, apart) / 8))
    return found


def _spans_plane(points: Array) -> bool:
    return len(points) > 2 and np.linalg.matrix_rank(points - points.mean(axis=0)) == 2
