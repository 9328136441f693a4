"""Small tables that people keep by hand, read alike however a spreadsheet or an editor saved them."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from ..errors import TvqcpError, naming, warn
from ..files import PathLike, read_bytes
from ..formats.xlsx import sheets_in
from ..text import decimal_mark, decode, parse_number
from .table import Row, split_unit

_HEADER_REACH = 30


@dataclass
class Sheet:
    name: str
    titles: dict[str, str]  # each column's title as it was typed, by its plain name
    rows: list[tuple[int, dict[str, str]]]  # a line's number, and its cells by plain name

    def number(self, line: int, column: str, cell: str) -> float:
        """NaN for an empty cell."""
        try:
            return parse_number(cell, self._decimal or ("," if column == "time" and "," in cell else None))
        except ValueError as cause:
            raise TvqcpError(f"{self.name}: line {line}: {self.titles[column]} {cell[:30]!r} {cause}") from None

    @cached_property
    def _decimal(self) -> str | None:
        return decimal_mark(cell for _, cells in self.rows[:200] for cell in cells.values() if len(cell) < 30)


def read_sheet(path: PathLike, required: Sequence[str]) -> Sheet:
    """The header is the first row that has the required columns."""
    content = read_bytes(path)
    with naming(path):
        for rows in sheets_in(content).values() if content.startswith(b"PK") else _readings(path, content):
            for place, (_, cells) in enumerate(rows[:_HEADER_REACH]):
                if set(required) <= set(map(plain_title, cells)):
                    return _sheet(str(path), [_tidy(cell) for cell in cells], rows[place + 1 :])
        raise TvqcpError(f"no row names the columns {', '.join(required)}; put those titles in its first row")


def plain_title(title: str) -> str:
    return split_unit(title)[0]


def _readings(path: PathLike, content: bytes) -> Iterator[list[Row]]:
    """The rows under each separator."""
    text, guessed = decode(content)
    if guessed:
        warn(f"{path}: not Unicode, so it was read as Western European; if names look wrong, save it as CSV UTF-8")
    for separator in (",", ";", "\t", "|", " "):
        reader = csv.reader(io.StringIO(text.replace("\0", "")), delimiter=separator, skipinitialspace=True)
        try:
            yield [(reader.line_num, cells) for cells in reader]
        except csv.Error:
            continue


def _sheet(name: str, header: list[str], body: list[Row]) -> Sheet:
    names = [plain_title(title) or title for title in header]
    if twice := [title for title, plain in zip(header, names, strict=True) if plain and names.count(plain) > 1]:
        raise TvqcpError(f"the columns {' and '.join(twice)} have one name; delete or rename one")
    rows = []
    for line, raw in body:
        cells = [_tidy(cell) for cell in raw]
        if not any(cells) or re.match(r"#(\s|$)", cells[0]) or cells[:2] == header[:2]:
            continue
        if any(cells[len(header) :]) or any(cell.count("\n") > 1 and cell.count(",") > 2 for cell in cells):
            raise TvqcpError(f"line {line} has more cells than the header, or a quote that never closes; repair it")
        rows.append((line, {key: cell for key, cell in zip(names, cells + [""] * len(names), strict=False) if key}))
    return Sheet(name, {key: title for key, title in zip(names, header, strict=True) if key}, rows)


def _tidy(cell: str) -> str:
    return unicodedata.normalize("NFC", cell.replace("\u200b", "").replace("\xa0", " ")).strip()
