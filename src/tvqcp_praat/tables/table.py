"""A table of text cells, found among the title rows and separators that people's files have."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice

import numpy as np
from numpy.dtypes import StringDType

from ..errors import TvqcpError, warn
from ..text import MISSING, decimal_mark, parse_number
from ..tracks import Array

Row = tuple[int, list[str]]  # a line number and that line's cells

_HEADER_REACH = 100
_UNIT = r"s|sec|secs|seconds?|ms|msec|milliseconds?|hz|hertz|khz"
_FORMANT_COLUMN = re.compile(r"[spo]?f1(_?means?\d*|1)?|formant(no|number)?|t_ms|frequency")
_SEPARATORS = ("\t", ";", ",", "|")


@dataclass
class Table:
    name: str
    header: list[str]
    cells: Array  # (n_rows, n_columns) of text
    lines: Array

    @cached_property
    def columns(self) -> list[tuple[str, str | None]]:
        return [split_unit(title) for title in self.header]

    def has(self, *keys: str) -> bool:
        return all(any(key == name for name, _ in self.columns) for key in keys)

    def find(self, *keys: str) -> int | None:
        """The column of the first of these names that the table has."""
        for key in keys:
            found = [index for index, (name, _) in enumerate(self.columns) if name == key]
            if any((self.cells[:, index] != self.cells[:, found[0]]).any() for index in found[1:]):
                titles = " and ".join(self.header[index] for index in found)
                remedy = "choose one with --time-column" if key in ("t", "time") else "delete or rename one"
                raise TvqcpError(f"the columns {titles} both mean {key}; {remedy}")
            if found:
                return found[0]
        return None

    def texts(self, column: int) -> Array:
        return np.strings.strip(self.cells[:, column])

    def numbers(self, column: int) -> Array:
        cells = self.texts(column)
        decimal = _sampled_decimal(cells) or self._decimal  # a spreadsheet may have converted only some columns
        if decimal != "," and not (np.strings.find(cells, "_") >= 0).any():
            blank = (cells == "") | (cells == "NA") | (cells == "--undefined--")
            try:
                return np.where(blank, "nan", cells).astype(float)
            except ValueError:
                pass
        values = np.empty(len(cells))
        for row, cell in enumerate(cells.tolist()):
            try:
                values[row] = parse_number(cell, decimal)
            except ValueError as cause:
                raise TvqcpError(f"line {self.lines[row]}: {self.header[column]} {cell[:30]!r} {cause}") from None
        return values

    @cached_property
    def _decimal(self) -> str | None:
        return _sampled_decimal(self.cells)


def _sampled_decimal(cells: Array) -> str | None:
    return decimal_mark(cells[:: max(1, len(cells) // 200)].ravel().tolist())


def split_unit(title: str) -> tuple[str, str | None]:
    """`F1 (Hz)` is f1 in hz, and `Time_ms` is time in ms."""
    words = re.sub(r"[\W_]+", " ", unicodedata.normalize("NFKC", title).lower()).strip()
    words = re.sub(r"^(f|b|formant|bandwidth|bw) ?(\d+)\b", lambda found: found[1][0] + found[2], words)
    found = re.fullmatch(rf"(.+?) (?:in )?({_UNIT})|(time|[fb]\d+)({_UNIT})", words)
    name, unit = (found[1] or found[3], found[2] or found[4]) if found else (words, None)
    if unit == "s" and re.fullmatch(r"f\d+|intensity", name):  # fasttrackpy's smoothed values
        return f"{name}_s", None
    if unit:
        unit = "ms" if unit[0] == "m" else {"s": "s", "h": "hz", "k": "khz"}[unit[0]]
    return name.replace(" ", "_"), unit


def is_header(cells: list[str]) -> bool:
    names = [split_unit(cell)[0] for cell in cells if cell.strip() and len(cell) < 40]
    is_remark = any(cell.endswith(":") for cell in cells[1:])  # as in "Nominal F1 frequency: 500 Hz"
    return len(names) > 1 and not is_remark and any(_FORMANT_COLUMN.fullmatch(name) for name in names)


def table_from_text(name: str, text: str) -> Table | None:
    """None if no line near the top is the header of a table of formants."""
    head = text[:100_000].split("\n")[:_HEADER_REACH]
    best: tuple[int, int, str] | None = None
    for index, line in enumerate(head):
        for separator in _SEPARATORS if any(s in line for s in _SEPARATORS) else (" ",):
            cells = _cells(line[:10_000].lstrip("#% "), separator)
            # A title may speak of F1 too, but names fewer columns than the header does.
            known = sum(bool(re.match(r"[spo]?[fb]\d|time|t$|freq|formant$", split_unit(c)[0])) for c in cells)
            if is_header(cells) and (best is None or known > best[0]):
                best = known, index, separator
    if best is None:
        return None
    _, index, separator = best
    body = text.split("\n", index)[-1].lstrip("#% ")
    rows = ((index + line, cells) for line, cells in _split(body, separator))
    return table_from_rows(name, rows, exact=separator == " ")


def table_from_rows(name: str, rows: Iterable[Row], exact: bool = False) -> Table:
    """The first row is the header. With `exact`, no row may be short."""
    rows = iter(rows)
    header = [title.strip() for title in next(rows)[1]]
    while header and not header[-1]:
        header.pop()
    first = list(islice(rows, 1))
    if first and any(first[0][1]) and all(re.fullmatch(rf"\W*({_UNIT})?\W*", c.lower()) for c in first[0][1]):
        units = first.pop()[1] + [""] * len(header)
        pairs = zip(header, units, strict=False)
        header = [title if split_unit(title)[1] else f"{title} {unit}".strip() for title, unit in pairs]
    elif first and len(first[0][1]) == len(header) + 1 and first[0][1][0] == "1" and first[0][1][-1].strip():
        header.insert(0, "")  # R's write.table has row names and no title over them
    short: list[int] = []
    data = _data_rows(chain(first, rows), header, short)
    chunks, lines = [], []
    while batch := list(islice(data, 500)):
        lines += [line for line, _ in batch]
        chunks.append(np.array([cells for _, cells in batch], dtype=StringDType()))
    if not chunks:
        raise TvqcpError("the table has a header but no rows; export it again")
    # Some programs leave out every row's trailing empty cells; one short row is damage.
    if short and (exact or len(short) == 1):
        raise TvqcpError(f"line {short[0]} has fewer cells than the header; the file is cut short or damaged there")
    if short:
        warn(f"{name}: {len(short)} rows, from line {short[0]} on, end early; their last cells count as missing")
    return Table(name, header, np.concatenate(chunks), np.array(lines))


def number_rows(name: str, text: str) -> Table | None:
    """A table of numbers with no header, after any lines of text. None if the text is not one."""
    lines = [(n, line.strip()) for n, line in enumerate(text.split("\n"), 1) if line.strip(' \t,;"')]
    for skipped, (_, line) in enumerate(lines[:_HEADER_REACH]):
        spaced = len(line.split()) > 1 and not re.search(r",\s", line)
        separator = "\t" if "\t" in line else ";" if ";" in line else " " if spaced else ","
        cells = [cell for cell in _cells(line, separator) if cell.strip()]
        if len(cells) > 1 and all(re.fullmatch(r"[-+\d.,eE ]+", c) or c.lower() in MISSING for c in cells):
            rows = ((n, _cells(line, separator)) for n, line in lines[skipped:])
            return table_from_rows(name, chain([(0, [f"column {i + 1}" for i in range(len(cells))])], rows), True)
    return None


def _cells(line: str, separator: str) -> list[str]:
    return next(_split(line, separator), (0, []))[1]


def _split(text: str, separator: str) -> Iterator[Row]:
    if separator == " ":
        text = re.sub(r"(?m)^ +| +$", "", re.sub(r"[^\S\n]", " ", text))
        text = re.sub(r" (?=[(\[])", "", text)  # `F1 (Hz)` is one title
    text = text.replace("\0", "\ufffd")  # Python 3.10 would refuse the line
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        for cells in reader:
            yield reader.line_num, cells
    except csv.Error:
        raise TvqcpError(f"line {reader.line_num} is damaged or has a quote that never closes; repair it") from None


def _data_rows(rows: Iterable[Row], header: list[str], short: list[int]) -> Iterator[Row]:
    width = len(header)
    for line, cells in rows:
        if len(cells) == width and cells[1] and cells[1] != header[1]:
            yield line, cells
            continue
        filled = [cell.strip() for cell in cells if cell.strip()]
        is_note = len(filled) == 1 and re.search(r"^[#=-]|[^\W\d]{3}", filled[0]) and cells[0].strip()
        if not filled or is_note or filled[0].startswith("# ") or filled == list(filter(None, header)):
            continue
        if any(cell.strip() for cell in cells[width:]):
            raise TvqcpError(
                f"line {line} has more cells than the header; "
                "repair it, or use semicolons if the numbers have decimal commas"
            )
        if len(cells) < width:
            short.append(line)
        yield line, (cells + [""] * width)[:width]
