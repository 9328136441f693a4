"""A vowel table's rows, marked by whether they count.

Each token counts once, by its row nearest to its middle. What does not count is blank in the
columns that `counted` names.
"""

from collections.abc import Callable, Iterable
from typing import Any, Literal

import numpy as np
import pandas

from ..accepted import PathLike
from ..errors import TvqcpError, inform, listed
from ..inputs import is_path
from ..settings import check_choice
from ..vowels.classes import vowel_names
from ..vowels.columns import POSITIONS, parsed
from ..vowels.doubt import SECOND_LOOK, UNUSUAL
from ..vowels.plan import UNITS
from ..vowels.sampling import bark
from ..vowels.table_files import from_frame, read_vowel_table
from ..vowels.verdicts import CORRECTED
from ..vowels.wide import is_wide, lengthened, token_numbers
from .choosing import POOLED, Choice
from .trust import formant_of, is_doubted, is_excluded

COUNTS = ["n", "n_doubtful", "n_excluded"]
Units = Literal["hz", "bark", "lobanov", "lobanov2", "nearey"]
Merging = Callable[[Iterable[str]], dict[str, str]]  # gives each label's vowel


def as_written(labels: Iterable[str]) -> dict[str, str]:
    return {label: label for label in labels}


def long_rows(
    table: pandas.DataFrame | PathLike, merging: Merging, keep_doubtful: bool, choice: Choice
) -> pandas.DataFrame:
    """With `_token`, `_vowel`, `_share` (the place in the vowel), and the COUNTS of F1 and F2."""
    rows = opened(table)
    if is_wide(list(rows)):
        rows = pandas.DataFrame(lengthened(rows.to_dict("list")))
    rows = choice.chosen(rows)
    if "coefficient" in rows and "coefficient" not in choice.columns(rows):
        rows = rows[rows["coefficient"] == 0]
    _tell_pooled(rows, choice)
    rows = rows.assign(
        speaker=POOLED if choice.pool else rows["speaker"],
        doubtful=rows.get("doubtful", False) & (not keep_doubtful),
        _vowel=vowel_names(rows, merging(rows["label"].unique())),
        _speaker=rows["speaker"],
        _token=token_numbers(rows),
        _share=_shares(rows),
    )
    # A formant that the user blanked is missing on purpose, and no doubt.
    lacks_value = rows[["F1", "F2"]].isna().any(axis=1) & (rows.get("review", "") != CORRECTED)
    is_doubtful = lacks_value | is_doubted(rows, 1) | is_doubted(rows, 2)
    excluded = is_excluded(rows)
    counts = {"n": ~excluded & ~is_doubtful, "n_doubtful": ~excluded & is_doubtful}
    return rows.assign(**counts, n_excluded=excluded)


def counted(rows: pandas.DataFrame, title: str) -> pandas.Series:
    return rows[title].mask(is_excluded(rows) | is_doubted(rows, formant_of(title)))


def with_units(rows: pandas.DataFrame, units: str) -> tuple[pandas.DataFrame, list[str]]:
    """The rows with F1 and F2 in these units, and those columns' titles."""
    units = check_choice("units", units, UNITS)
    titles = ["F1", "F2"] if units == "hz" else [f"F1_{units}", f"F2_{units}"]
    if units == "bark" and titles[1] not in rows:
        return rows.assign(F1_bark=bark(rows["F1"]), F2_bark=bark(rows["F2"])), titles
    if titles[1] not in rows:
        raise TvqcpError(
            f"the table has no column {titles[0]}; measure or select with --normalize {units}"
        )
    return rows, titles


def middle_rows(rows: pandas.DataFrame, by: Iterable[str] = ()) -> pandas.DataFrame:
    """All rows, if the points are to be kept apart."""
    if set(by) & set(POSITIONS):
        return rows
    nearest = (rows["_share"] - 0.5).abs().round(6).sort_values(kind="stable").index
    return rows.loc[nearest].drop_duplicates("_token").sort_index()


def tell_left_out(rows: pandas.DataFrame) -> None:
    """`rows` have `_token`."""

    def count(is_so: Any) -> int:
        return int(rows["_token"][np.asarray(is_so) & ~is_excluded(rows)].nunique())

    total = rows["_token"].nunique()
    doubted = {f"F{n}": count(is_doubted(rows, n)) for n in (1, 2, 3) if f"F{n}" in rows}
    formants = ", ".join(f"{name} in {number}" for name, number in doubted.items())
    excluded = total - count(True)
    text = f"of {total} tokens, {excluded} are excluded, and doubt left out {formants}"
    inform(text + "; --keep-doubtful counts those formants" * any(doubted.values()))
    if "doubt" in rows:
        unusual, looked = (count(rows["doubt"].str.contains(one)) for one in (UNUSUAL, SECOND_LOOK))
        if unusual or looked:
            inform(f"{unusual} unusual tokens and {looked} with a second look count; see review")


def opened(table: pandas.DataFrame | PathLike) -> pandas.DataFrame:
    if is_path(table):
        rows = read_vowel_table(table)
    elif isinstance(table, pandas.DataFrame):
        rows = from_frame(table)
    else:
        kind = type(table).__name__
        raise TvqcpError(f"a {kind} is no vowel table; give the result of measure, or its file")
    names = {parsed(title).name for title in rows} if is_wide(list(rows)) else set(rows)
    if not {"F1", "F2"} <= names:
        name = table if is_path(table) else "the table"
        raise TvqcpError(f"{name}: it lacks F1 or F2; give a vowel table as `measure` makes it")
    return rows


def _tell_pooled(rows: pandas.DataFrame, choice: Choice) -> None:
    """A fact of whole recordings that varies within a speaker, such as a visit."""
    own = [title for title in rows if not parsed(title).is_ours and rows[title].dtype.kind != "f"]
    own = [title for title in own if title not in choice.columns(rows)]
    varies = rows.groupby("speaker")[own].nunique().max() > 1
    if "file" in rows:
        varies &= rows.groupby(["speaker", "file"])[own].nunique().max() == 1
    if pooled := list(varies.index[varies]):
        inform(
            f"a speaker has several values of {listed(pooled)}, which were pooled; "
            "--by keeps them apart"
        )


def _shares(rows: pandas.DataFrame) -> Any:
    if "bin" in rows:
        return (rows["bin"] - 0.5) / rows["bin"].max()
    return rows.get("point", rows.get("proportion", 0.5))
