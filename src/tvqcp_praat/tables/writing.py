"""Tables that hold users' text, written so that it stays text."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, BinaryIO

from ..errors import TvqcpError, warn
from ..files import PathLike
from ..formats.praat_table import table_object
from ..formats.xlsx import workbook
from ..praat_files import UNDEFINED

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".table")
# A call, a link, arithmetic or a cell's address after a formula sign. SAMPA's @ and @U are none of these.
_FORMULA = re.compile(r"\s*(=.|[-+@].*[(|!].|[-+].+[-+*/^&=].|[-+]\$?[A-Z]+\$?\d+$)", re.DOTALL)


def table_suffix(path: PathLike | None) -> str:
    """Standard output gets CSV."""
    suffix = Path(path).suffix.lower() if path else ".csv"
    if suffix not in TABLE_SUFFIXES:
        raise TvqcpError(f"{path}: a table cannot be written with this extension; use .csv, .tsv, .xlsx or .Table")
    return suffix


def write_table(
    stream: BinaryIO, suffix: str, header: Sequence[str], rows: Iterable[Sequence[Any]], count: int
) -> None:
    if suffix == ".xlsx":
        stream.write(workbook(header, rows, count))
    elif suffix == ".table":
        cells = ([_text(int(v) if isinstance(v, bool) else v, UNDEFINED) for v in row] for row in rows)
        stream.write(table_object(header, cells, count, "short"))
    else:
        text = io.TextIOWrapper(stream, "utf-8", "replace", newline="")
        try:
            writer = csv.writer(text, delimiter="," if suffix == ".csv" else "\t", lineterminator="\n")
            writer.writerow(header)
            writer.writerows(_guarded(rows))
        finally:
            text.detach()


def _guarded(rows: Iterable[Sequence[Any]]) -> Iterator[list[str]]:
    guarded: dict[str, None] = {}
    for row in rows:
        formulas = [value for value in row if isinstance(value, str) and _FORMULA.match(value)]
        guarded |= dict.fromkeys(formulas)
        yield ["'" + value if formulas and value in formulas else _text(value, "") for value in row]
    if guarded:
        warn(
            f"a spreadsheet would run {next(iter(guarded))[:40]!r} as a formula, so a ' was put before it "
            f"({len(guarded)} such texts); write .xlsx to keep them as they are"
        )


def _text(value: Any, missing: str) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return f"{value:.10g}" if value == value else missing
    return str(value)
