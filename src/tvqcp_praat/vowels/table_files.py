"""A vowel table on disk, with the record of how it was made."""

from __future__ import annotations

import io
import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

from ..errors import TvqcpError, naming
from ..files import PathLike, atomic, printable, read_bytes, write_bytes
from ..formats.praat_table import table_cells
from ..formats.xlsx import sheets_in
from ..praat_files import UNDEFINED, object_class
from ..tables.writing import TABLE_SUFFIXES, table_suffix, write_table
from ..text import decimal_mark, decode
from ..version import __version__
from .plan import NORMALIZATIONS, POSITIONS, Columns, Plan

if TYPE_CHECKING:
    import pandas

_NUMBERS = re.compile(
    r"interval|start|end|duration|point|bin|coefficient|proportion"
    r"|(time|ceiling|confidence|[FB]\d+(_bark|_lobanov|_nearey)?(_measured)?)(_(bin|dct)?[\d.]+)?"
)
_FLAGS = re.compile(r"doubtful|overlap|bridged(_(bin|dct)?[\d.]+)?")
_MISSING = ["", "NA", "NaN", "nan", UNDEFINED, "?"]
_NEEDED = ("speaker", "label")


def write_parts(stream: BinaryIO, suffix: str, parts: Iterable[Columns], n_rows: int) -> None:
    remaining: Iterator[Columns] = iter(parts)
    first = next(remaining)
    rows = (row for part in chain([first], remaining) for row in zip(*map(part.__getitem__, first), strict=True))
    write_table(stream, suffix, list(first), rows, n_rows)


def save_parts(path: PathLike, parts: Iterable[Columns], n_rows: int) -> None:
    with atomic(path, keep_others=True) as stream:
        write_parts(stream, table_suffix(path), parts, n_rows)


def settings_beside(table: PathLike) -> Path:
    """`vowels.settings.json`, or `vowels.xlsx.settings.json` where another table has that one."""
    table = Path(table)
    short, long = table.with_suffix(".settings.json"), table.with_name(table.name + ".settings.json")
    if long.exists() or not short.exists():
        return long if long.exists() else short
    owner = _json(short).get("table")
    others = [table.with_suffix(s) for s in (*TABLE_SUFFIXES, ".Table") if s.lower() != table.suffix.lower()]
    is_taken = any(other.exists() and owner in (None, other.name) for other in others)
    return long if is_taken and (owner or not table.exists()) else short


def save_settings(path: Path, **parts: Any) -> None:
    write_bytes(path, json.dumps({"tvqcp_praat": __version__, **parts}, indent=2, default=str).encode() + b"\n")


def read_settings(table: PathLike) -> dict[str, Any]:
    """Empty if the table came without them."""
    return _json(settings_beside(table))


def is_vowel_table(path: PathLike) -> bool:
    with suppress(TvqcpError):
        if Path(path).suffix.lower() in TABLE_SUFFIXES:
            return "F1" in [name[:2] for name in read_vowel_table(path)]
    return False


def read_vowel_table(path: PathLike) -> pandas.DataFrame:
    """Labels stay text, so that SAMPA's 2 and the word NA survive."""
    import pandas

    content = read_bytes(path)
    with naming(path):
        if content.startswith(b"PK"):
            rows = [cells for _, cells in next(iter(sheets_in(content).values()))] or [[]]
            table = pandas.DataFrame(rows[1:]).reindex(columns=range(len(rows[0]))).fillna("").set_axis(rows[0], axis=1)
        elif object_class(content):
            rows = table_cells(content)
            table = pandas.DataFrame(rows[1:], columns=rows[0])
        else:
            table = _from_text(decode(content)[0])
        return typed(table)


def from_praat_table(path: PathLike) -> Columns:
    """Any Table, with numbers as numbers, flags as flags, and nothing where Praat has --undefined--."""
    header, *rows = table_cells(read_bytes(path))
    if not rows or len(set(header)) < len(header):
        raise TvqcpError(f"{path}: it has no rows, or two columns of one name; choose another Table")
    columns: Columns = {}
    for name, cells in zip(header, zip(*rows, strict=True), strict=True):
        columns[name] = [_is_true(cell) if _FLAGS.fullmatch(name) else _value(cell) for cell in cells]
    return columns


def _value(cell: str) -> Any:
    """A cell becomes a number only if that is written the same way, so that a label such as 007 stays as it is."""
    with suppress(ValueError):
        if f"{float(cell):.10g}" == cell != "nan":
            return float(cell)
    return "" if cell == UNDEFINED else cell


def typed(table: pandas.DataFrame) -> pandas.DataFrame:
    import pandas

    if lacking := [name for name in _NEEDED if name not in table]:
        raise TvqcpError(f"this is no vowel table, since it has no column {lacking[0]}; make one with `tvqcp measure`")
    if table.empty or table.columns.has_duplicates:
        raise TvqcpError("the table has no rows, or two columns of one name; measure again")
    table = table.copy()
    for name in map(str, table):
        if _FLAGS.fullmatch(name):
            table[name] = table[name].map({cell: _is_true(cell) for cell in table[name].unique()}).astype(bool)
        elif _NUMBERS.fullmatch(name) and table[name].dtype.kind not in "fi":
            try:
                table[name] = pandas.to_numeric(table[name].mask(table[name].isin(_MISSING)))
            except ValueError as cause:
                raise TvqcpError(f"the column {name} holds text ({cause}); correct it, or empty the cell") from None
        elif name in (*_NEEDED, "file", "tier", "doubt", "review"):
            table[name] = table[name].fillna("").astype(str)
    return table


def plan_of(columns: Columns, recorded: dict[str, Any]) -> Plan:
    """How a long table was measured, as far as its columns show it."""
    position = next((name for name in POSITIONS if name in columns), None)
    return Plan(
        bins=int(max(columns["bin"])) if position == "bin" else None,
        dct=int(max(columns["coefficient"])) + 1 if position == "coefficient" else None,
        full_track=position == "proportion",
        statistic=recorded.get("statistic") or "mean",
        normalize=[name for name in NORMALIZATIONS if f"F1_{name}" in columns],
        check_formants=recorded.get("check_formants") or 3,
    )


def _from_text(text: str) -> pandas.DataFrame:
    import pandas

    text = re.sub(r"\Asep=.\n", "", text.lstrip("\n"))
    head = text[:20_000].split("\n")
    separator = max("\t;,", key=head[0].count)
    names = [title.strip('" ') for title in head[0].split(separator)]
    cells = (cell for line in head[1:-1] for cell in line.split(separator))
    options = {
        "decimal": (separator != "," and decimal_mark(cells)) or ".",
        "dtype": {name: str for name in names if not _NUMBERS.fullmatch(name)},
        "na_values": {name: _MISSING for name in names if _NUMBERS.fullmatch(name)},
    }
    try:
        stream = io.BytesIO(printable(text).encode())
        return pandas.read_csv(
            stream, sep=separator, keep_default_na=False, low_memory=False, index_col=False, **options
        )
    except ValueError as cause:
        raise TvqcpError(f"this cannot be read as a table ({cause}); save it as CSV again") from None


def _is_true(cell: object) -> bool:
    """A spreadsheet writes TRUE in its own language."""
    return str(cell).lower() in (
        "true",
        "1",
        "1.0",
        "t",
        "yes",
        "wahr",
        "vrai",
        "verdadero",
        "verdadeiro",
        "vero",
        "waar",
    )


def _json(path: Path) -> dict[str, Any]:
    with suppress(OSError, ValueError, TypeError):
        return dict(json.loads(path.read_bytes()))
    return {}
