"""The decisions during a review. The file on disk is the truth: each change is read from it and written to it."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from filelock import FileLock

from ..decisions.review_file import HERTZ, Decision, Decisions, read_decisions, write_decisions
from ..errors import TvqcpError, collected_notices
from ..vowels.verdicts import ACCEPTED, CORRECTED, EXCLUDED
from .table import ReviewedTable
from .views import View, through

Change = Callable[[Decision | None], Decision | None]


class Ledger:
    def __init__(self, table: ReviewedTable, path: Path) -> None:
        self.table, self.path = table, path
        self.lock = threading.RLock()
        self.version = 0  # rises with each change
        self.decisions = Decisions(str(path), [])
        self.owned: dict[int, list[Decision]] = {}  # by token; the last one holds
        self.outcomes: dict[int, list[Any]] = {}
        self.unplaced: list[str] = []
        self._stamp: object = None
        self.refresh()

    def refresh(self) -> None:
        """Take in what a spreadsheet or another review has saved."""
        with self.lock, collected_notices():
            if (stamp := self._current_stamp()) != self._stamp:
                self.decisions = read_decisions(self.path) if stamp else Decisions(str(self.path), [])
                self.owned, self.outcomes, self.unplaced = self.table.outcomes(self.decisions)
                self._stamp, self.version = stamp, self.version + 1

    def decision(self, number: int) -> Decision | None:
        return self.owned.get(number, [None])[-1]

    def change(self, number: int, change: Change) -> Decision | None:
        """Gives the decision that it replaced. If writing fails, nothing has changed."""
        try:
            with self.lock, FileLock(self.path.parent / ".tvqcp" / "review.lock", timeout=10), collected_notices():
                self.refresh()
                old = self.decision(number)
                new, replaced = change(old), set(self.owned.get(number, ()))
                if old and new:
                    new.others = old.others
                rows = [one for one in self.decisions.rows if one not in replaced] + ([new] if new else [])
                write_decisions(self.path, rows)
                self.decisions, self._stamp = Decisions(str(self.path), rows), self._current_stamp()
                self.owned.pop(number, None)
                self.outcomes.pop(number, None)
                if new:
                    self.owned[number], self.outcomes[number] = [new], self.table.outcome(self.table.token(number, new))
                self.version += 1
                return old
        except OSError as error:
            cause = error.strerror or "another review holds it"
            raise TvqcpError(
                f"{self.path}: cannot be written ({cause}); free some disk space, or check the folder"
            ) from None

    def accepted(self, number: int, view: View | None, old: Decision | None) -> Decision:
        """The values that were seen are kept, in case a later engine gives others. Accepting a correction keeps it."""
        if old and old.kind != EXCLUDED and old.values:
            return old
        seen = self._with_courses(number, ACCEPTED, view, dict(enumerate(view.measured[:3], 1))) if view else None
        is_faithful = seen and self.table.token(number, seen)["review"][0] == ACCEPTED
        return seen if seen and is_faithful else self.plain(number, ACCEPTED)

    def picked(self, number: int, view: View, reading: int) -> Decision:
        if not 0 <= reading < len(view.readings):
            raise TvqcpError(f"there is no reading {reading + 1}; pick one of those shown")
        return self._with_courses(number, CORRECTED, view, dict(enumerate(view.readings[reading], 1)))

    def moved(self, number: int, view: View, old: Decision | None, formant: int, handle: int, hertz: float) -> Decision:
        """One value is set by hand, and the formant's course bends to meet it."""
        if not (
            HERTZ[0] <= hertz <= HERTZ[1] and 0 < formant <= len(view.measured) and 0 <= handle < len(view.handles)
        ):
            raise TvqcpError(f"F{formant} cannot be {hertz:g}; give {HERTZ[0]} to {HERTZ[1]} Hz")
        now = self.courses(number, view, old)
        values = np.interp(view.handles, view.times, now[formant - 1])
        values[handle] = hertz
        courses = {n: now[n - 1] for n in (old.values if old and old.kind == CORRECTED else ()) if n <= len(now)}
        courses[formant] = through(view.times, now[formant - 1], view.handles, values)
        return self._with_courses(number, CORRECTED, view, courses)

    def courses(self, number: int, view: View, decision: Decision | None) -> Any:
        """Each formant over the vowel's frames, as the table now has it."""
        courses, token = view.measured.copy(), self.table.token(number, decision)
        for n, value in decision.values.items() if decision and token["review"][0] == CORRECTED else ():
            if decision and n <= len(courses):
                own = decision.course(n)
                courses[n - 1] = (
                    np.interp(view.times, *own)
                    if own
                    else through(view.times, courses[n - 1], [decision.time], [value])
                )
        return courses

    def plain(self, number: int, kind: str) -> Decision:
        token = {name: values[0] for name, values in self.table.token(number).items()}
        start, end = token["start"], token["end"]
        return Decision(
            token["file"], token["tier"], (start + end) / 2, kind, label=token["label"], start=start, end=end
        )

    def _with_courses(self, number: int, kind: str, view: View, courses: dict[int, Any]) -> Decision:
        decision = self.plain(number, kind)
        decision.contour_start = float(view.times[0])
        for n, course in courses.items():
            if (known := ~np.isnan(course)).any():
                decision.contours[n] = course.clip(*HERTZ).round()
                decision.values[n] = round(
                    float(np.interp(decision.time, view.times[known], decision.contours[n][known])), 1
                )
        return decision

    def _current_stamp(self) -> object:
        if not os.path.exists(self.path):
            return None
        status = os.stat(self.path)
        return status.st_mtime_ns, status.st_size, status.st_ino
