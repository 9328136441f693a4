"""A vowel table read back, from a file or a DataFrame that its user may have edited."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import TvqcpError, collected_notices, inform, listed, naming, warn
from ..files import PathLike, read_bytes
from ..praat_files import UNDEFINED
from ..tables.cells import parse_flag, tidy
from ..tables.plain_tables import plain_table
from ..tables.praat_tables import table_cells
from ..tables.reading import Kind, read_table
from ..tables.table import Table
from ..tables.titles import plain_title
from ..tables.writing import TABLE_SUFFIXES, Columns
from ..tracks import Array
from .columns import FORMANT, Unit, column_of, parsed
from .verdicts import parse_verdict

if TYPE_CHECKING:
    import pandas

_LOWEST_HERTZ = 30  # Bark, kHz and normalised values all lie below
# What NORM, phonTools, FAVE and others call these columns, the likeliest first.
_OTHER_TITLES = {
    "speaker": ("talker", "subject", "participant", "name"),
    "label": ("vowel", "phone", "phoneme", "segment"),
}


def _rate_header(cells: list[str]) -> int:
    titles = {plain_title(cell) for cell in cells if len(cell) < 40}
    return all(titles & {ours, *others} for ours, others in _OTHER_TITLES.items())


VOWEL_TABLE = Kind(
    _rate_header,
    "this is no vowel table, since no row names the columns speaker and label (or vowel); "
    "make one with `tvqcp measure`",
)


@dataclass(frozen=True)
class VowelTable:
    rows: pandas.DataFrame  # with our own columns under our own titles
    table: Table  # the same rows as they stand in the file


def read_vowel_table(path: PathLike) -> pandas.DataFrame:
    with naming(path):
        content = read_bytes(path)
        plain = plain_table(str(path), content, VOWEL_TABLE, _is_number)
        return _typed(plain).rows if plain else open_vowel_table(path, content).rows


def open_vowel_table(path: PathLike, content: bytes | None = None) -> VowelTable:
    """Labels stay text, so that SAMPA's 2 and the word NA survive."""
    with naming(path):
        return _typed(read_table(path, VOWEL_TABLE, content))


def from_frame(frame: pandas.DataFrame) -> pandas.DataFrame:
    """A caller's DataFrame, understood as its file would be."""
    with naming("the table"):
        table = Table.of_frame("the table", frame)
        if not VOWEL_TABLE.rate_header(table.header):
            raise TvqcpError(VOWEL_TABLE.lacking)
        return _typed(table).rows


def is_vowel_table(path: PathLike) -> bool:
    """By its header alone, so that a bad cell is reported as that."""
    with suppress(TvqcpError), collected_notices():
        if Path(path).suffix.lower() in TABLE_SUFFIXES:
            return any(name.startswith("f1") for name, _ in read_table(path, VOWEL_TABLE).columns)
    return False


def from_praat_table(path: PathLike) -> Columns:
    """Any Table, with numbers as numbers, flags as flags, and nothing for --undefined--."""
    header, *rows = table_cells(read_bytes(path))
    if not rows or len(set(header)) < len(header):
        raise TvqcpError(f"{path}: it has no rows, or two columns of one name; take another Table")
    columns: Columns = {}
    for title, cells in zip(header, zip(*rows, strict=True), strict=True):
        columns[title] = list(map(_as_written, cells))
        with suppress(ValueError):
            if column_of(title).unit is Unit.FLAG:
                columns[title] = [parse_flag(cell, title) for cell in cells]
    return columns


def _as_written(cell: str) -> Any:
    """A cell becomes a number only if that is written the same way, so that 007 stays as it is."""
    with suppress(ValueError):
        if f"{float(cell):.10g}" == cell != "nan":
            return float(cell)
    return "" if cell == UNDEFINED else cell


def _typed(table: Table) -> VowelTable:
    import pandas

    titles = _titles(table)
    table = _without_strays(table, titles)
    columns = {title: _column(table, index, title) for index, title in enumerate(titles)}
    is_level = np.asarray(columns.get("coefficient", 0)) == 0
    for title in filter(_is_formant_level, titles):
        columns[title] = _possible(columns[title], is_level, title, table)
    return VowelTable(pandas.DataFrame(columns), table)


def _titles(table: Table) -> list[str]:
    """`f1 (Hz)` becomes F1, unless another column is called just that."""
    titles = []
    for number, (title, (plain, _)) in enumerate(zip(table.header, table.columns, strict=True), 1):
        ours = re.sub(r"(_\d+)_(\d+)$", r"\1.\2", plain)
        ours = ours[0].upper() + ours[1:] if re.match(r"[fb]\d", ours) else ours
        is_ours = parsed(ours).is_ours and ours not in table.header
        titles.append(ours if is_ours else title or f"column {number}")
    for ours, others in _OTHER_TITLES.items():
        if ours not in titles and (index := table.find(*others)) is not None:
            inform(f"{table.name}: its column {titles[index]} was taken as the {ours}")
            titles[index] = ours
    if twice := [title for title in titles if titles.count(title) > 1]:
        raise TvqcpError(f"two columns are called {twice[0]}; delete or rename one")
    return titles


def _without_strays(table: Table, titles: list[str]) -> Table:
    """A row of totals or a remark is no vowel. It lacks what all the vowels have."""
    is_stray = np.zeros(len(table.cells), bool)
    for title in {"speaker", "label", "start"} & set(titles):
        index = titles.index(title)
        is_number = index in table.ready_numbers
        is_empty = np.isnan(table.numbers(index)) if is_number else table.texts(index) == ""
        if not is_empty.all():
            is_stray |= is_empty
    lines = sorted([*table.lines[is_stray].tolist(), *(line for line, _ in table.remarks)])
    if lines:
        places = listed([f"line {line}" for line in lines], 5)
        warn(f"{table.name}: left out for lack of a speaker, a label or a start: {places}")
    if is_stray.all():
        raise TvqcpError("the table has no rows; measure again")
    return table.only(~is_stray)


def _column(table: Table, index: int, title: str) -> Any:
    unit = column_of(title).unit
    if not parsed(title).is_ours:
        return table.values(index)
    if unit is Unit.VERDICT:
        return table.parsed(index, lambda cell: parse_verdict(tidy(cell)))
    if unit is Unit.COUNT:
        counts = table.numbers(index)
        return counts if np.isnan(counts).any() else counts.astype(int)
    readers: dict[Unit, Any] = {Unit.TEXT: table.words, Unit.FLAG: table.flags}
    readers |= {Unit.SECONDS: table.seconds, Unit.HERTZ: table.hertz, Unit.NUMBER: table.numbers}
    return readers[unit](index)


def _is_number(title: str) -> bool:
    return column_of(title).unit in (Unit.SECONDS, Unit.HERTZ, Unit.NUMBER, Unit.COUNT)


def _is_formant_level(title: str) -> bool:
    column, _, is_measured, ending = parsed(title)
    is_slope = ending.startswith("dct") and ending != "dct0"
    return column is FORMANT and not is_measured and not is_slope


def _possible(hertz: Array, is_level: Array, title: str, table: Table) -> Array:
    """Other programs, and people, write 0 for a formant that they could not measure."""
    known = hertz[is_level & (hertz > 0)]
    if len(known) and np.median(known) < _LOWEST_HERTZ:
        raise TvqcpError(
            f"{title} is near {np.median(known):.3g}, too low for Hz; "
            f"give it in Hz, or call the column {title} (kHz)"
        )
    is_impossible = is_level & ((hertz < _LOWEST_HERTZ) | np.isinf(hertz))
    if is_impossible.any():
        places = listed([f"line {line}" for line in table.lines[is_impossible]], 5)
        value = hertz[is_impossible][0]
        warn(f"{table.name}: {title} cannot be {value:g} Hz, so it counts as missing: {places}")
    return np.where(is_impossible, np.nan, hertz)
