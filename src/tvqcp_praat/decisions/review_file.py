"""The file of a user's decisions about vowels. It is their work, so every row and column of it is kept."""

from __future__ import annotations

import io
import math
import re
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ..errors import TvqcpError
from ..files import PathLike, write_bytes
from ..tables.reading import Sheet, plain_title, read_sheet
from ..tables.writing import write_table
from ..tracks import Array

ACCEPTED, CORRECTED, EXCLUDED = "accepted", "corrected", "excluded"
STEP = 0.01  # seconds between the values of a contour
_SPELLINGS = {ACCEPTED: "accept(ed)?|ok|keep", CORRECTED: "correct(ed)?", EXCLUDED: "(exclude|reject(e)?)d?"}
HERTZ = (50, 12000)
_FIRST_COLUMNS = ("file", "tier", "time", "decision", "F1", "F2", "F3")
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
    sheet = read_sheet(path, ("file", "time", "decision"))
    return Decisions(str(path), [_decision(sheet, line, cells) for line, cells in sheet.rows])


def write_decisions(path: PathLike, decisions: list[Decision]) -> None:
    rows = list(map(_cells, decisions))
    header = list(dict.fromkeys([*_FIRST_COLUMNS, *(title for row in rows for title in row)]))
    stream = io.BytesIO()
    write_table(stream, ".csv", header, ([row.get(title, "") for title in header] for row in rows), len(rows))
    write_bytes(path, "\ufeff".encode() + stream.getvalue(), durable=True)  # by the mark, Excel knows UTF-8


def _decision(sheet: Sheet, line: int, cells: dict[str, str]) -> Decision:
    def number(column: str, cell: str | None = None) -> float:
        return sheet.number(line, column, cells.get(column, "") if cell is None else cell)

    def fail(cause: str) -> TvqcpError:
        return TvqcpError(f"{sheet.name}: line {line}: {cause}")

    formants = {int(key[1:]): key for key in cells if re.fullmatch(r"f[1-9]\d?", key)}
    values = {n: value for n, key in formants.items() if not math.isnan(value := number(key))}
    for n, value in values.items():
        if not HERTZ[0] <= value <= HERTZ[1]:
            raise fail(f"F{n} cannot be {cells[formants[n]]}; give it in Hz, or leave the cell empty")
    word = cells["decision"].lower() or (CORRECTED if values else "")
    kind = next((kind for kind, spellings in _SPELLINGS.items() if re.fullmatch(spellings, word)), "")
    if word and not kind:
        raise fail(f"{cells['decision'][:30]!r} is no decision; write accepted, corrected or excluded")
    if not cells["file"] or math.isnan(number("time")):
        raise fail("its file or its time is missing; fill it in, or delete the line")
    contours = {
        n: np.array([number(f"{key}_contour", cell) for cell in cells[f"{key}_contour"].split("|")])
        for n, key in formants.items()
        if cells.get(f"{key}_contour")
    }
    ours = {
        *map(plain_title, _FIRST_COLUMNS),
        "label",
        *_PLACES,
        *(k + e for k in formants.values() for e in ("", "_contour")),
    }
    others = {title: cells[key] for key, title in sheet.titles.items() if key not in ours}
    start, end, contour_start = map(number, _PLACES)
    place = cells["file"], cells.get("tier", ""), number("time")
    return Decision(*place, kind, values, contours, cells.get("label", ""), start, end, contour_start, others)


def _cells(decision: Decision) -> dict[str, object]:
    cells: dict[str, object] = {"file": decision.file, "tier": decision.tier, "decision": decision.kind}
    cells |= {"time": f"{decision.time:.6f}"}  # with three decimals, 1.234 could be read as a thousand
    cells |= {f"F{n}": round(value, 1) for n, value in sorted(decision.values.items())}
    cells |= {"label": decision.label, **decision.others}
    cells |= {name: f"{value:.6f}" for name in _PLACES if not math.isnan(value := getattr(decision, name))}
    for n, contour in sorted(decision.contours.items()):
        cells[f"F{n}_contour"] = "|".join(f"{value:.0f}" if value == value else "NA" for value in contour.tolist())
    return cells
