"""A vowel table summed up for each speaker and vowel."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..accepted import PathLike
from ..vowels.columns import column_of, parsed
from .choosing import By, Choice, Only
from .tokens import COUNTS, long_rows, middle_rows, tell_left_out

if TYPE_CHECKING:
    import pandas


def summarize(
    table: pandas.DataFrame | PathLike,
    *,
    merge_stress: bool = False,
    keep_doubtful: bool = False,
    by: By = None,
    only: Only = None,
    pool: bool = False,
) -> pandas.DataFrame:
    """Sum up each speaker's vowels.

    Parameters
    ----------
    table
        From `measure`, or its file. Each token counts once, by its row nearest to its middle.
    merge_stress
        Take IY1, IY2 and IY0 as one vowel. AH0 stays apart, since it is schwa.
    keep_doubtful
        Count the doubtful tokens too. Excluded ones never count.
    by
        Columns, such as "session", whose values are summed up apart.
    only
        The rows that count, as in `{"label": ["i", "a", "u"]}` or "label=i,a,u".
    pool
        Take the speakers as one, called `all`. Each token counts alike, whoever said it.

    Returns
    -------
    pandas.DataFrame
        A row for each speaker and vowel. `n` tokens were counted, and `n_doubtful` and `n_excluded`
        were left out. The duration, F0 and each formant have a `_mean`, a `_median` and a sample
        standard deviation `_sd`.

    Examples
    --------
    >>> table = tvqcp.measure("examples/talk.wav", labels="vowels")
    >>> means = tvqcp.summarize(table, keep_doubtful=True)
    >>> int(means["n"].sum())
    12
    """
    choice = Choice.of(by, only, pool)
    tokens = middle_rows(long_rows(table, merge_stress, keep_doubtful, choice))
    tell_left_out(tokens)
    keys = ["speaker", *choice.columns(tokens), "label"]
    averaged = (name for name in tokens if column_of(name).averaged)
    values = [name for name in averaged if not parsed(name).is_measured and name not in keys]
    tokens = tokens.assign(**tokens[values].where(tokens["n"], axis=0))
    groups = tokens.groupby(keys, dropna=False)
    statistics = groups[values].agg(["mean", "median", "std"])
    statistics.columns = [f"{name}_{kind.replace('std', 'sd')}" for name, kind in statistics]
    summary = groups[COUNTS].sum().reset_index()
    return summary.join(statistics.reset_index(drop=True))
