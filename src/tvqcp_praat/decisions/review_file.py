"""The file of a user's decisions about vowels. It is their work, so every row and column of it is kept."""

from __future__ import annotations

import io
import math
import re
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ..errors import TvqcpError, naming
from ..files import PathLike, write_bytes
from ..tables.cells import is_missing, parse_number, tidy
from ..tables.reading import Kind, read_table
from ..tables.table import Table
from ..tables.writing import write_table
from ..tracks import Array
from ..vowels.verdicts import CORRECTED, parse_verdict

STEP = 0.01  # seconds between the values of a contour
_REVIEW_FILE = Kind.with_columns("file", "time", "decision", typed_by_hand=True)
HERTZ = (50, 12000)
_FIRST_COLUMNS = ("file", "tier", "time", "decision", "F1", "F2", "F3")
_OWN_COLUMN = re.compile(r"file|tier|time|decision|label|start|end|contour_start|f[1-9]\d?(_contour)?")
_PLACES = ("start", "end", "contour_start")


@dataclass(eq=False)
class Decision:
    """It applies to the interval that holds `time`. A formant with no value stays as measured."""

    file: str
    tier: str
    time: float
    kind: str  # empty in a row that decides nothing
    values: dict[int, float] = field(default_factory=dict)  # Hz at `time`, by the formant's number
    contours: dict[int, Array] = field(default_factory=dict)  # the course of each, from `contour_start`
    label: str = ""  # this and the boundaries are the vowel's when it was judged
    start: float = math.nan
    end: float = math.nan
    contour_start: float = math.nan
    others: dict[str, str] = field(default_factory=dict)  # the user's own columns

    def course(self, number: int) -> tuple[Array, Array] | None:
        """Times and Hz. The value rules, so one that was edited in a spreadsheet moves its contour."""
        contour = self.contours.get(number, np.zeros(0))
        times, known = self.contour_start + STEP * np.arange(len(contour)), ~np.isnan(contour)
        if not known.any() or math.isnan(self.contour_start):
            return None
        times, contour = times[known], contour[known]
        return times, contour + self.values[number] - np.interp(self.time, times, contour)


@dataclass
class Decisions:
    name: str
    rows: list[Decision]


def decisions_beside(table: PathLike) -> Path:
    return Path(table).with_suffix(".review.csv")


def read_decisions(path: PathLike) -> Decisions:
    table = read_table(path, _REVIEW_FILE)
    with naming(path):
        return Decisions(str(path), _decisions(table))


def write_decisions(path: PathLike, decisions: list[Decision]) -> None:
    rows = list(map(_cells, decisions))
    header = list(dict.fromkeys([*_FIRST_COLUMNS, *(title for row in rows for title in row)]))
    stream = io.BytesIO()
    write_table(stream, ".csv", header, ([row.get(title, "") for title in header] for row in rows), len(rows))
    write_bytes(path, "\ufeff".encode() + stream.getvalue(), durable=True)  # by the mark, Excel knows UTF-8


def _decisions(table: Table) -> list[Decision]:
    files, tiers, labels = (table.words(table.find(key)) for key in ("file", "tier", "label"))
    times, starts, ends, firsts = (table.seconds(table.find(k)).tolist() for k in ("time", *_PLACES))
    kinds = table.parsed(table.find("decision") or 0, lambda cell: parse_verdict(tidy(cell)))
    hertz = {n: table.hertz(column).tolist() for n, column in _numbered(table, "").items()}
    contours = {n: table.parsed(c, _contour) for n, c in _numbered(table, "_contour").items()}
    others = {
        title: table.values(column)
        for column, (title, (plain, _)) in enumerate(zip(table.header, table.columns, strict=True))
        if title and not _OWN_COLUMN.fullmatch(plain)
    }
    decisions = []
    for row, line in enumerate(table.lines):
        if not files[row] or math.isnan(times[row]):
            raise TvqcpError(f"line {line}: its file or its time is missing; fill it in, or delete the line")
        values = {n: own[row] for n, own in hertz.items() if not math.isnan(own[row])}
        for n, value in values.items():
            if not HERTZ[0] <= value <= HERTZ[1]:
                raise TvqcpError(f"line {line}: F{n} cannot be {value:g}; give it in Hz, or leave the cell empty")
        courses = {n: own[row] for n, own in contours.items() if len(own[row])}
        kind = kinds[row] or (CORRECTED if values else "")
        seen = labels[row], starts[row], ends[row], firsts[row]
        own = {title: cells[row] for title, cells in others.items()}
        decisions.append(Decision(files[row], tiers[row], times[row], kind, values, courses, *seen, own))
    return decisions


def _numbered(table: Table, ending: str) -> dict[int, int]:
    found = (re.fullmatch(rf"f([1-9]\d?){ending}", plain) for plain, _ in table.columns)
    return {int(one[1]): table.find(one[0]) or 0 for one in found if one}


def _contour(cell: str) -> Array:
    return np.array([] if is_missing(cell) else [parse_number(part, ".") for part in cell.split("|")])


def _cells(decision: Decision) -> dict[str, object]:
    cells: dict[str, object] = {"file": decision.file, "tier": decision.tier, "decision": decision.kind}
    cells |= {"time": f"{decision.time:.6f}"}  # with three decimals, 1.234 could be read as a thousand
    cells |= {f"F{n}": round(value, 1) for n, value in sorted(decision.values.items())}
    cells |= {"label": decision.label, **decision.others}
    cells |= {name: f"{value:.6f}" for name in _PLACES if not math.isnan(value := getattr(decision, name))}
    for n, contour in sorted(decision.contours.items()):
        cells[f"F{n}_contour"] = "|".join(f"{value:.0f}" if value == value else "NA" for value in contour.tolist())
    return cells
