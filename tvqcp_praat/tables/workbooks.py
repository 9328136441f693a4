"""Excel workbooks: their cells as text, a new one from rows, and changes to the user's own."""

import io
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

from ..errors import TvqcpError
from ..files import printable
from .table import Row

_MOST_ROWS = 1_048_575


def is_workbook(content: bytes) -> bool:
    return content.startswith(b"PK") and (b"xl/" in content or b"[Content_Types]" in content)


def sheets_in(content: bytes) -> dict[str, list[Row]]:
    """A formula counts as the value that the spreadsheet last computed for it."""
    import openpyxl

    try:
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        sheets = {}
        for sheet in book.worksheets:
            sheet.reset_dimensions()
            rows = enumerate(sheet.iter_rows(values_only=True), 1)
            sheets[sheet.title] = [(line, list(map(_as_text, row))) for line, row in rows]
        return sheets
    except Exception:  # zipfile, zlib, the XML parser and openpyxl each fail in their own way
        raise TvqcpError(
            f"the workbook ({len(content)} bytes) is cut short or damaged; save it again"
        ) from None


def workbook(header: Sequence[str], rows: Iterable[Sequence[Any]], count: int) -> bytes:
    """One sheet in which text is always text, never a formula."""
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    if count > _MOST_ROWS:
        raise TvqcpError(f"{count} rows do not fit on an Excel sheet; write .csv")
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("formants")

    def cell(value: Any) -> Any:
        if isinstance(value, str):
            return _filled(WriteOnlyCell(sheet), value)
        return value if value == value else None

    stream = io.BytesIO()
    try:
        sheet.append([cell(title) for title in header])
        for row in rows:
            sheet.append([cell(value) for value in row])
        book.save(stream)
    except Exception as error:  # openpyxl fills a temporary file, and lxml has errors of its own
        if isinstance(error, TvqcpError):
            raise
        for writer in (sheet._rows, sheet._writer):  # or each would print a traceback later
            with suppress(Exception):
                writer.close()
        raise TvqcpError(
            f"the workbook cannot be built ({error}); free some temporary space, or write .csv"
        ) from None
    return stream.getvalue()


def with_cells(content: bytes, sheet: str, cells: Iterable[tuple[int, int, Any]]) -> bytes:
    """The workbook with these values at these lines and columns, both counted from 1."""
    import openpyxl

    book, stream = openpyxl.load_workbook(io.BytesIO(content), rich_text=True), io.BytesIO()
    for line, column, value in cells:
        _filled(book[sheet].cell(line, column), value)
    book.save(stream)
    return stream.getvalue()


def _filled(cell: Any, value: Any) -> Any:
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    if isinstance(value, str):
        cell.value = ILLEGAL_CHARACTERS_RE.sub("\ufffd", printable(value))
        cell.data_type = "s"
    else:
        cell.value = value if value == value else None
    return cell


def _as_text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    return "" if value is None else str(value)
