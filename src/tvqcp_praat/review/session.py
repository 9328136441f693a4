"""One review: the table, its decisions, and the work that goes on behind the page."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..decisions.review_file import Decision, decisions_beside
from ..errors import TvqcpError, listed
from ..vowels.verdicts import EXCLUDED
from .ledger import Change, Ledger
from .table import ReviewedTable
from .views import View, Views
from .whereabouts import Whereabouts

_QUIET = 1.0  # seconds without a decision before the table is written


class Session:
    def __init__(self, path: Path, recordings: Path | None = None, decisions: Path | None = None) -> None:
        self.table = ReviewedTable(path)
        self.whereabouts = Whereabouts(
            path, self.table.record.get("recordings") or {}, list(self.table.rows["file"].unique())
        )
        if recordings:
            self.whereabouts.look_in(str(recordings))
        self.ledger = Ledger(self.table, decisions or decisions_beside(path))
        if "review" in self.table.rows and self.table.rows["review"].any() and not self.ledger.path.exists():
            raise TvqcpError(
                f"{path}: it holds decisions, which would be lost without their file {self.ledger.path.name}; "
                "put that back, name it with --review, or measure again"
            )
        self.views, self._engine = Views(self.table, self.whereabouts), ThreadPoolExecutor(1)
        self.trouble = ""  # why the table or the decisions are behind
        self.undoable: list[tuple[int, Decision | None]] = []
        self._writing, self._written, self._cost = threading.Lock(), -1, 0.0
        self._seen, self._changed_at = self.ledger.version, time.monotonic()

    def view(self, number: int) -> View:
        return self._on_engine(self.views.view, number)  # type: ignore[no-any-return]

    def sound(self, number: int, with_context: bool) -> bytes:
        return bytes(self._on_engine(self.views.sound, number, with_context))

    def current(self, number: int) -> dict[str, Any]:
        """What a decision changes of a token's view."""
        decision = self.ledger.decision(number)
        return {"courses": self.ledger.courses(number, self.view(number), decision)}

    def decide(self, number: int, request: dict[str, Any]) -> int:
        """Gives the number by which it can be undone."""
        old = self.ledger.change(number, self._change(number, request))
        with self.ledger.lock:
            self.undoable.append((number, old))
            return len(self.undoable) - 1

    def undo(self, step: int) -> None:
        number, old = self.undoable[step]
        self.ledger.change(number, lambda _: old)

    def state(self) -> dict[str, Any]:
        with self.ledger.lock:
            lost = self.ledger.unplaced
            note = f"These decisions fit no vowel of the table, and are kept: {listed(lost, 3)}" if lost else ""
            return {"version": self.ledger.version, "decided": dict(self.ledger.outcomes), "note": self.trouble or note}

    def keep_up(self, at_once: bool = False) -> None:
        """Write the table once the user pauses. A large one waits longer, so that it does not slow the page."""
        with self._writing:
            try:
                self.ledger.refresh()
                if self.ledger.version != self._seen:
                    self._seen, self._changed_at = self.ledger.version, time.monotonic()
                began = time.monotonic()
                if self._written != self._seen and (at_once or began - self._changed_at > _QUIET + 3 * self._cost):
                    self._changed_at = began
                    if self.ledger.decisions.rows or "F1_measured" in self.table.rows or self._written >= 0:
                        self.table.update_file(self.ledger.decisions)
                    self._written, self._cost = self._seen, time.monotonic() - began
                if self._written == self._seen:
                    self.trouble = ""
            except TvqcpError as error:
                self.trouble = f"The table is not up to date, but saved decisions are safe. {error}"

    def close(self) -> None:
        self.keep_up(at_once=True)
        self._engine.submit(self.views.close)
        self._engine.shutdown()

    def _change(self, number: int, request: dict[str, Any]) -> Change:
        ledger, action = self.ledger, request["action"]
        if action == "exclude":
            return lambda _: ledger.plain(number, EXCLUDED)
        if action == "clear":
            return lambda _: None
        if action == "accept":
            seen = None
            with suppress(TvqcpError):
                seen = self.view(number)
            return lambda old: ledger.accepted(number, seen, old)
        view = self.view(number)
        if action == "pick":
            return lambda _: ledger.picked(number, view, int(request["reading"]))
        return lambda old: ledger.moved(
            number, view, old, int(request["formant"]), int(request["handle"]), float(request["hertz"])
        )

    def _on_engine(self, function: Callable[..., Any], *arguments: Any) -> Any:
        return self._engine.submit(function, *arguments).result()
