"""Decisions applied to a table's rows. Only the table is needed, so nothing is tracked again."""

from __future__ import annotations

import re

import numpy as np

from ..errors import inform, listed, warn
from ..speakers.names import file_key, name_key
from ..tables.writing import Columns
from ..tracks import Array
from ..vowels.plan import Plan
from ..vowels.sampling import Rows, bark
from ..vowels.verdicts import ACCEPTED, CORRECTED, EXCLUDED
from ..vowels.wide import token_groups
from .review_file import STEP, Decision, Decisions

_CHANGEABLE = re.compile(r"[FB][1-9]\d*(_bark)?|doubt")
_SAME_TIME = 0.002
_AS_SEEN = 0.05  # an accepted formant that a later engine moves by more than this share is no longer what was accepted


class Corrections:
    def __init__(self, decisions: Decisions | None, plan: Plan) -> None:
        self.plan, self.name = plan, decisions.name if decisions else ""
        self.by_file: dict[str, list[Decision]] = {}
        for decision in decisions.rows if decisions else ():
            if decision.kind:
                self.by_file.setdefault(file_key(decision.file), []).append(decision)
        self.placed: set[Decision] = set()

    def apply(self, columns: Columns) -> Columns:
        """Where there are decisions, each column that they may change gets a twin with the values as first measured."""
        if not self.by_file:
            return columns
        changeable = [name for name in columns if _CHANGEABLE.fullmatch(name)]
        result = columns | {name: list(columns[name]) for name in (*changeable, "doubtful", "review")}
        latest = {rows[0]: (rows, decision) for rows, decision in self.matches(columns)}
        for rows, decision in latest.values():
            kind = decision.kind if decision.kind == EXCLUDED else self._change(result, rows, decision)
            for row in rows:
                result["review"][row] = kind
                if kind != EXCLUDED:
                    result["doubt"][row], result["doubtful"][row] = "", False
        return result | {f"{name}_measured": columns[name] for name in changeable}

    def matches(self, columns: Columns) -> list[tuple[list[int], Decision]]:
        """Each decision with its vowel's rows. Of two decisions for one vowel, the later holds."""
        keys = {file: key for file in set(columns["file"]) if (key := file_key(file)) in self.by_file}
        by_file: dict[str, list[list[int]]] = {}
        for rows in token_groups(columns) if keys else ():
            if (file := columns["file"][rows[0]]) in keys:
                by_file.setdefault(keys[file], []).append(rows)
        found = []
        for key, groups in by_file.items():
            starts, ends = (np.array([columns[name][rows[0]] for rows in groups]) for name in ("start", "end"))
            for decision in self.by_file[key]:
                near = np.flatnonzero((starts - 1e-4 <= decision.time) & (decision.time <= ends + 1e-4))
                near = np.array([n for n in near if _fits(decision, columns, groups[n][0])], int)
                near = near[decision.time < ends[near] - 1e-6] if len(near) > 1 else near
                if len(near) == 1:
                    found.append((groups[near[0]], decision))
                    self.placed.add(decision)
        return found

    def unplaced(self) -> list[str]:
        decisions = (one for own in self.by_file.values() for one in own if one not in self.placed)
        return [f"{one.file} at {one.time:.3f} s" for one in decisions]

    def report(self) -> None:
        if self.placed:
            inform(f"{self.name}: {len(self.placed)} decisions were applied")
        if lost := self.unplaced():
            warn(f"{self.name}: these fit no vowel of the table, and are kept unused: {listed(lost)}")

    def _change(self, columns: Columns, rows: list[int], decision: Decision) -> str:
        rows = sorted(rows, key=columns[self.plan.position].__getitem__)
        kind = decision.kind
        for number in (number for number in decision.values if f"F{number}" in columns):
            old = np.array([columns[f"F{number}"][row] for row in rows], float)
            hertz, barks = self._new_values(columns, rows, decision, number, old)
            if np.abs(hertz - old).max() <= (_AS_SEEN * np.abs(old).max() if decision.kind == ACCEPTED else 1):
                continue
            kind = CORRECTED
            # The bandwidth belonged to the pole that was given up.
            changes = {f"F{number}": hertz, f"F{number}_bark": barks, f"B{number}": np.nan * hertz}
            for name in changes.keys() & columns.keys():
                for row, value in zip(rows, changes[name].tolist(), strict=True):
                    columns[name][row] = value
        return kind

    def _new_values(
        self, columns: Columns, rows: list[int], decision: Decision, number: int, old: Array
    ) -> tuple[Array, Array]:
        """In Hz and in Bark. A value with no contour moves the measured course up or down to pass through it."""
        times = np.array([columns["time"][row] for row in rows], float)
        start, end = columns["start"][rows[0]], columns["end"][rows[0]]
        course = decision.course(number)
        if course is None and self.plan.dct:
            shares = np.linspace(0, 1, 201)
            course = (
                start + shares * (end - start),
                np.cos(np.pi * np.outer(shares, range(len(old)))) @ np.nan_to_num(old),
            )
            course = course[0], course[1] + decision.values[number] - np.interp(decision.time, *course)
        if course is None:
            known = ~np.isnan(old)
            course = (times[known], old[known]) if known.any() else (times, np.zeros(len(old)))
            hertz = np.interp(times, *course) + decision.values[number] - np.interp(decision.time, *course)
            return hertz, bark(hertz)
        if not (self.plan.bins or self.plan.dct):
            return np.interp(times, *course), bark(np.interp(times, *course))
        parts = Rows.of([(start, end)], self.plan, STEP, times)
        sampled = np.interp(parts.times, *course)
        kept = np.array([columns[self.plan.position][row] for row in rows], int) - bool(self.plan.bins)
        return parts.contours(sampled)[kept], parts.contours(bark(sampled))[kept]


def as_measured(columns: Columns) -> Columns:
    """The table before any decision."""
    twins = {
        name: f"{name}_measured" for name in columns if _CHANGEABLE.fullmatch(name) and f"{name}_measured" in columns
    }
    restored = {name: columns[twins.get(name, name)] for name in columns if name not in twins.values()}
    restored.setdefault("doubt", ["low confidence" if flag else "" for flag in columns["doubtful"]])
    if "doubt" in twins:
        restored["doubtful"] = list(map(bool, restored["doubt"]))
    return restored | {"review": [""] * len(columns["file"])}


def _fits(decision: Decision, columns: Columns, row: int) -> bool:
    """Another label between other boundaries is another vowel, though it holds the time."""
    tiers = ("", name_key(columns["tier"][row]), name_key(columns["speaker"][row]))
    moved = max(abs(decision.start - columns["start"][row]), abs(decision.end - columns["end"][row])) > _SAME_TIME
    return name_key(decision.tier) in tiers and not (
        moved and name_key(decision.label) != name_key(columns["label"][row])
    )
