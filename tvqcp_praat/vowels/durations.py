"""Vowels that are too short to measure well: counted, and on request left out."""

from __future__ import annotations

from ..errors import TvqcpError, inform
from ..tables.writing import Columns, rows_of
from .wide import token_groups

_SHORT = 0.04  # seconds; such a vowel is mostly the way from one consonant to the next
_SLACK = 1e-6


class Durations:
    """A point on a point tier has no duration, and is never short."""

    def __init__(self, least: float | None) -> None:
        self.least = least
        self.n_tokens = self.n_short = 0

    def add(self, columns: Columns) -> None:
        durations = [columns["duration"][rows[0]] for rows in token_groups(columns)]
        self.n_tokens += len(durations)
        self.n_short += sum(map(self._is_short, durations))

    def long_enough(self, columns: Columns) -> Columns | None:
        """None if no row is left."""
        if not self.least:
            return columns
        rows = [row for row, own in enumerate(columns["duration"]) if not self._is_short(own)]
        return rows_of(columns, rows) if rows else None

    def report(self) -> None:
        if not self.n_short:
            return
        share = f"{self.n_short} of {self.n_tokens} tokens"
        if self.least is None:
            inform(
                f"{share} last {1000 * _SHORT:g} ms or less; --min-duration 0.05 leaves them out"
            )
        elif self.n_short == self.n_tokens:
            raise TvqcpError(
                f"no token lasts {self.least:g} s; give min_duration in seconds, as 0.05"
            )
        else:
            inform(f"{share} were left out, since they last less than {1000 * self.least:g} ms")

    def _is_short(self, duration: float) -> bool:
        limit = _SHORT + _SLACK if self.least is None else self.least - _SLACK
        return 0 < duration < limit
