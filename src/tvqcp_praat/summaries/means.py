"""A vowel table summed up for each speaker and vowel.

Each token counts once, by its row nearest to its middle. Excluded tokens never count, and doubtful ones on request.
"""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import numpy as np

from ..accepted import PathLike
from ..errors import TvqcpError, inform
from ..inputs import is_path
from ..labels.stress import without_stress
from ..vowels.table_files import from_frame, read_vowel_table
from ..vowels.verdicts import EXCLUDED
from ..vowels.wide import is_wide, lengthened

if TYPE_CHECKING:
    import pandas

_SUMMED_UP = re.compile(r"duration|intensity|F\d+(_bark|_lobanov|_nearey)?")


def summarize(
    table: pandas.DataFrame | PathLike, *, merge_stress: bool = False, keep_doubtful: bool = False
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

    Returns
    -------
    pandas.DataFrame
        A row for each speaker and vowel. `n` tokens were counted, and `n_doubtful` and `n_excluded` were left
        out. The duration, F0 and each formant have a `_mean`, a `_median` and a sample standard deviation `_sd`.

    Examples
    --------
    >>> means = tvqcp.summarize(tvqcp.measure("examples/talk.wav", labels="vowels"), keep_doubtful=True)
    >>> int(means["n"].sum())
    12
    """
    tokens = middle_rows(long_rows(table, merge_stress, keep_doubtful))
    tell_left_out(tokens)
    values = [name for name in tokens if _SUMMED_UP.fullmatch(str(name))]
    counted = tokens[values].where(tokens["n"], axis=0).groupby([tokens["speaker"], tokens["label"]])
    statistics = counted.agg(["mean", "median", "std"])
    statistics.columns = [f"{name}_{kind.replace('std', 'sd')}" for name, kind in statistics.columns]
    return tokens.groupby(["speaker", "label"])[["n", "n_doubtful", "n_excluded"]].sum().join(statistics).reset_index()


def long_rows(table: pandas.DataFrame | PathLike, merge_stress: bool, keep_doubtful: bool) -> pandas.DataFrame:
    """With the columns `token`, `share` (the place in the vowel), and whether the row is in `n` or why not."""
    import pandas

    if is_path(table):
        rows = read_vowel_table(table)
    elif isinstance(table, pandas.DataFrame):
        rows = from_frame(table)
    else:
        raise TvqcpError(f"a {type(table).__name__} is no vowel table; give the result of measure, or its file")
    rows = pandas.DataFrame(lengthened(rows.to_dict("list"))) if is_wide(list(map(str, rows))) else rows
    if "F1" not in rows or "F2" not in rows:
        raise TvqcpError("the table lacks F1 or F2; measure with n_formants of 2 or more")
    rows = rows[rows["coefficient"] == 0] if "coefficient" in rows else rows
    keys = [name for name in ("speaker", "file", "tier", "interval", "start") if name in rows]
    share = (rows["bin"] - 0.5) / rows["bin"].max() if "bin" in rows else rows.get("point", rows.get("proportion", 0.5))
    excluded = np.broadcast_to(rows.get("review", "") == EXCLUDED, len(rows))
    doubtful = (rows.get("doubtful", False) & (not keep_doubtful)) | rows[["F1", "F2"]].isna().any(axis=1)
    return rows.assign(
        label=rows["label"].map(without_stress(rows["label"].unique())) if merge_stress else rows["label"],
        token=rows.groupby(keys, sort=False, dropna=False).ngroup() if len(keys) > 2 else np.arange(len(rows)),
        share=share,
        n=~excluded & ~doubtful,
        n_doubtful=~excluded & doubtful,
        n_excluded=excluded,
    )


def middle_rows(rows: pandas.DataFrame) -> pandas.DataFrame:
    nearest = (rows["share"] - 0.5).abs().round(6).sort_values(kind="stable").index
    return rows.loc[nearest].drop_duplicates("token").sort_index()


def tell_left_out(tokens: pandas.DataFrame) -> None:
    doubtful, excluded = tokens["n_doubtful"].sum(), tokens["n_excluded"].sum()
    remedy = "; --keep-doubtful counts the doubtful ones" if doubtful else ""
    inform(f"of {len(tokens)} tokens, {doubtful} doubtful and {excluded} excluded ones were left out{remedy}")
