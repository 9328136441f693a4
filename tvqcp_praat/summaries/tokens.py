"""A vowel table's rows, marked by whether they count.

Each token counts once, by its row nearest to its middle. Excluded tokens never count, and
doubtful ones only on request.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ..accepted import PathLike
from ..errors import TvqcpError, inform
from ..inputs import is_path
from ..labels.stress import without_stress
from ..vowels.table_files import from_frame, read_vowel_table
from ..vowels.verdicts import CORRECTED, EXCLUDED
from ..vowels.wide import is_wide, lengthened
from .choosing import POOLED, Choice

if TYPE_CHECKING:
    import pandas

COUNTS = ["n", "n_doubtful", "n_excluded"]


def long_rows(
    table: pandas.DataFrame | PathLike, merge_stress: bool, keep_doubtful: bool, choice: Choice
) -> pandas.DataFrame:
    """With `_token`, `_share` (the place in the vowel), and which of the COUNTS a row is in."""
    rows = choice.chosen(_opened(table))
    rows = rows[rows["coefficient"] == 0] if "coefficient" in rows else rows
    keys = [name for name in ("speaker", "file", "tier", "interval", "start") if name in rows]
    by_token = rows.groupby(keys, sort=False, dropna=False)
    review = np.broadcast_to(rows.get("review", ""), len(rows))
    # A formant that the user blanked is missing on purpose, and the others still count.
    lacks_value = rows[["F1", "F2"]].isna().any(axis=1) & (review != CORRECTED)
    is_doubtful = lacks_value if keep_doubtful else lacks_value | rows.get("doubtful", False)
    is_excluded = review == EXCLUDED
    vowels = rows["label"].map(without_stress(rows["label"].unique()))
    return rows.assign(
        speaker=POOLED if choice.pool else rows["speaker"],
        label=vowels if merge_stress else rows["label"],
        _speaker=rows["speaker"],
        _token=by_token.ngroup() if len(keys) > 2 else np.arange(len(rows)),
        _share=_shares(rows),
        n=~is_excluded & ~is_doubtful,
        n_doubtful=~is_excluded & is_doubtful,
        n_excluded=is_excluded,
    )


def middle_rows(rows: pandas.DataFrame) -> pandas.DataFrame:
    nearest = (rows["_share"] - 0.5).abs().round(6).sort_values(kind="stable").index
    return rows.loc[nearest].drop_duplicates("_token").sort_index()


def tell_left_out(tokens: pandas.DataFrame) -> None:
    doubtful, excluded = tokens["n_doubtful"].sum(), tokens["n_excluded"].sum()
    remedy = "; --keep-doubtful counts the doubtful ones" if doubtful else ""
    inform(
        f"of {len(tokens)} tokens, {doubtful} doubtful and {excluded} excluded ones "
        f"were left out{remedy}"
    )


def _opened(table: pandas.DataFrame | PathLike) -> pandas.DataFrame:
    import pandas

    if is_path(table):
        rows = read_vowel_table(table)
    elif isinstance(table, pandas.DataFrame):
        rows = from_frame(table)
    else:
        kind = type(table).__name__
        raise TvqcpError(f"a {kind} is no vowel table; give the result of measure, or its file")
    if is_wide(list(map(str, rows))):
        rows = pandas.DataFrame(lengthened(rows.to_dict("list")))
    if "F1" not in rows or "F2" not in rows:
        name = table if is_path(table) else "the table"
        raise TvqcpError(f"{name}: it lacks F1 or F2; give a vowel table as `measure` makes it")
    return rows


def _shares(rows: pandas.DataFrame) -> Any:
    if "bin" in rows:
        return (rows["bin"] - 0.5) / rows["bin"].max()
    return rows.get("point", rows.get("proportion", 0.5))
