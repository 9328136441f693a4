"""The rows of vowels whose boundaries a decision moves, measured again inside the new ones."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..errors import TvqcpError
from ..labels.tokens import Token
from ..tables.writing import Columns, count_rows, rows_of
from ..tracks import Track
from ..vowels.doubt import OVERLAP
from ..vowels.plan import Plan
from ..vowels.rows import is_measured, token_rows
from ..vowels.wide import token_groups
from .decision import Span
from .twins import labelled_span, twin

# Given a file, a tier and some stretches: for each stretch, a track that covers it.
Tracks = Callable[[str, str, Sequence[Span]], list[Track]]


class _Stretch(NamedTuple):
    file: str
    tier: str
    span: Span
    hears_other: bool


class Boundaries:
    """It remembers what it has measured, since a table is gone through several times."""

    def __init__(self, plan: Plan, tracks: Tracks | None) -> None:
        self.plan, self._tracks = plan, tracks
        self._measured: dict[_Stretch, Columns] = {}

    def moved(self, columns: Columns, wanted: dict[int, Span]) -> Columns:
        """`wanted` has new spans by each vowel's first row. Any other vowel gets its label's."""
        if not wanted and twin("start") not in columns:
            return columns
        groups, stretches = token_groups(columns), {}
        for first, *_ in groups:
            span = wanted.get(first) or labelled_span(columns, first)
            now = columns["start"][first], columns["end"][first]
            if max(abs(span.start - now[0]), abs(span.end - now[1])) > 1e-6:
                place = columns["file"][first], columns["tier"][first]
                stretches[first] = _Stretch(*place, span, OVERLAP in columns["doubt"][first])
        self._measure(set(stretches.values()) - self._measured.keys())
        twins = {twin(name): columns.get(twin(name), columns[name]) for name in ("start", "end")}
        columns = columns | twins
        result: Columns = {name: [] for name in columns}
        for rows in groups:
            own = rows_of(columns, rows)
            if rows[0] in stretches:
                own = _replaced(own, self._measured[stretches[rows[0]]])
            for name, values in own.items():
                result[name] += values
        return result

    def _measure(self, stretches: set[_Stretch]) -> None:
        for file, tier in {stretch[:2] for stretch in stretches}:
            own = [stretch for stretch in stretches if stretch[:2] == (file, tier)]
            if self._tracks is None:
                raise TvqcpError(f"{file}: new boundaries need the recording; measure from that")
            tracks = self._tracks(file, tier, [stretch.span for stretch in own])
            for stretch, track in zip(own, tracks, strict=True):
                token = Token("", tier, 0, 0, "", *stretch.span, hears_other=stretch.hears_other)
                self._measured[stretch] = token_rows(track, [token], self.plan, file)


def _replaced(old: Columns, new: Columns) -> Columns:
    """A full track may now have more rows or fewer. The vowel's other cells stay."""
    count, result = count_rows(new), {}
    for name, values in old.items():
        kept = values if len(values) == count else [values[0]] * count
        result[name] = new[name] if is_measured(name) and name in new else kept
    return result
