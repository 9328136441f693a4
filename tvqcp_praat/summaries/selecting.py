"""The rows of a vowel table that a study is about, ready for statistics."""

from collections.abc import Sequence

import pandas

from ..accepted import PathLike
from ..errors import TvqcpError, inform
from ..vowels.columns import parsed
from ..vowels.plan import NORMALIZATIONS, Plan
from ..vowels.wide import is_wide, lengthened, token_numbers, widened
from .choosing import Choice, Only
from .normalization import normalised
from .tokens import opened, tell_left_out
from .trajectories import with_trajectory_lengths
from .trust import WHOLE, formant_of, is_doubted, is_excluded


def select(
    table: pandas.DataFrame | PathLike,
    *,
    only: Only = None,
    without: Only = None,
    stop_words: PathLike | None = None,
    normalize: str | Sequence[str] | None = None,
    keep_doubtful: bool = False,
) -> pandas.DataFrame:
    """Choose rows of a vowel table, and normalise what is left.

    Excluded tokens are dropped, and doubted formants are blanked.

    Parameters
    ----------
    table
        From `measure`, or its file.
    only, without
        Columns with values or ranges, as in `{"stress": [1, 2], "duration": "0.05.."}` or
        "label=i,a,u". A row must meet all of `only` and none of `without`.
    stop_words
        Words to leave out: "en" for English function words, or a text file.
    normalize
        "lobanov", "lobanov2", "nearey" or several. Those that the table has are made anew.
    keep_doubtful
        Blank nothing.

    Returns
    -------
    pandas.DataFrame
        With the table's own columns, long or wide.

    Examples
    --------
    >>> table = tvqcp.measure("examples/talk.wav", labels="vowels")
    >>> len(tvqcp.select(table, without={"label": ["AY", "OW"]}, normalize="lobanov2"))
    8
    """
    whole, asked = opened(table), Plan.of(normalize=normalize).normalize
    rows = Choice.of(only=only, without=without, stop_words=stop_words).chosen(whole)
    rows = rows.assign(doubtful=False) if keep_doubtful else rows
    tell_left_out(rows.assign(_token=token_numbers(rows)))
    if (rows := rows[~is_excluded(rows)].copy()).empty:
        raise TvqcpError("all the chosen rows are excluded; choose more widely")
    for title in (title for title in rows if not parsed(title).is_measured):
        if (formant := formant_of(title)) != WHOLE:
            rows[title] = rows[title].mask(is_doubted(rows, formant))
    columns = lengthened(rows.to_dict("list")) if is_wide(list(rows)) else rows.to_dict("list")
    if "trajectory_length" in columns:
        columns = with_trajectory_lengths(columns)
    methods = [name for name in NORMALIZATIONS if name in asked or f"F1_{name}" in columns]
    [columns] = normalised([columns], methods)
    result = pandas.DataFrame(widened(columns) if is_wide(list(rows)) else columns)
    inform(f"{len(result)} of {len(whole)} rows were kept")
    if keep_doubtful and "doubtful" in whole:
        return result.assign(doubtful=whole.loc[rows.index, "doubtful"].to_numpy())
    return result if "doubtful" in whole else result.drop(columns="doubtful", errors="ignore")
