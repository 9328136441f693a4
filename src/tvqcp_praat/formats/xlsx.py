"""Excel workbooks."""

import io
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import dropwhile
from typing import Any

from ..errors import TvqcpError
from ..files import printable
from ..tables.table import Row, is_header, table_from_rows
from ..tracks import Track
from . import delimited
from .base import Format, TrackFile, Tracks
from .columns import named_columns
from .tool_tables import read_table

_MOST_ROWS = 1_048_575


def recognises(file: TrackFile) -> bool:
    return file.content.startswith(b"PK") and (b"xl/" in file.content or b"[Content_Types]" in file.content)


def read(file: TrackFile) -> Tracks:
    """Each sheet with formants is read as the tool's table that it holds."""
    found = {}
    for title, rows in sheets_in(file.content).items():
        if rows := list(dropwhile(lambda row: not is_header(row[1]), rows)):
            width = len(rows[0][1])
            sheet = replace(file, content=b"")
            sheet.table = table_from_rows(file.name, ((n, c + [""] * (width - len(c))) for n, c in rows))
            found[title] = read_table(sheet)
    if not found:
        raise TvqcpError("no sheet has a header row with a column F1; add one, such as time, F1, F2, F3")
    if len(found) == 1:
        return next(iter(found.values()))
    return {f"{title}/{name}".rstrip("/"): track for title, tracks in found.items() for name, track in tracks.items()}


def sheets_in(content: bytes) -> dict[str, list[Row]]:
    import openpyxl

    try:
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        sheets = {}
        for sheet in book.worksheets:
            sheet.reset_dimensions()
            rows = enumerate(sheet.iter_rows(values_only=True), 1)
            sheets[sheet.title] = [(n, ["" if v is None else str(v) for v in row]) for n, row in rows]
        return sheets
    except Exception:  # a damaged archive fails in zipfile, zlib, the XML parser or openpyxl, each in its own way
        raise TvqcpError(f"the workbook ({len(content)} bytes) is cut short or damaged; save it again") from None


def workbook(header: Sequence[str], rows: Iterable[Sequence[Any]], count: int) -> bytes:
    """One sheet in which text is always text, never a formula."""
    import openpyxl
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    if count > _MOST_ROWS:
        raise TvqcpError(f"{count} rows do not fit on an Excel sheet; write .csv")
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("formants")

    def cell(value: Any) -> Any:
        if not isinstance(value, str):
            return value if value == value else None
        text = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("\ufffd", printable(value)))
        text.data_type = "s"
        return text

    stream = io.BytesIO()
    try:
        sheet.append([cell(title) for title in header])
        for row in rows:
            sheet.append([cell(value) for value in row])
        book.save(stream)
    except Exception as error:  # openpyxl fills a temporary file, and lxml has its own errors for a full disk
        if isinstance(error, TvqcpError):
            raise
        for writer in (sheet._rows, sheet._writer):  # or each would print a traceback when it is collected
            with suppress(Exception):
                writer.close()
        raise TvqcpError(f"the workbook cannot be built ({error}); free some temporary space, or write .csv") from None
    return stream.getvalue()


def write(track: Track) -> bytes:
    columns = named_columns(track)
    rows = zip(*(values.astype(float).tolist() for values in columns.values()), strict=True)
    return workbook(list(columns), rows, len(track.times))


FORMATS = (Format("xlsx", "Excel workbook", (".xlsx",), delimited.KEEPS, recognises, read, write),)
