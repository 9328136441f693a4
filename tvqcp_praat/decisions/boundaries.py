"""The rows of vowels whose boundaries a decision moves, measured again inside the new ones."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ..errors import TvqcpError
from ..tables.writing import Columns, count_rows
from ..tracks import Track
from ..vowels.columns import column_of
from ..vowels.plan import Plan
from ..vowels.rows import measured_again
from ..vowels.second_look import marked, on_same_peak
from .decision import Span

# Given a file, a tier and some stretches: for each stretch, a track that covers it.
Tracks = Callable[[str, str, Sequence[Span]], list[Track]]


class Move(NamedTuple):
    """A token's rows as they were measured, and as they are between its new boundaries."""

    before: Columns
    after: Columns


class Boundaries:
    def __init__(self, plan: Plan, tracks: Tracks | None, recorded: Sequence[Any] = ()) -> None:
        """The `recorded` moves, of an earlier run, need not be measured again."""
        self.plan, self._tracks = plan, tracks
        self.moves = {token_key(move[0]): Move(*move) for move in recorded}  # each token's last

    def moved(self, wanted: list[tuple[Columns, Span]]) -> list[Columns]:
        """Each token's rows between other boundaries."""
        by_tier: dict[tuple[str, str], list[tuple[Columns, Span]]] = {}
        for token, span in wanted:
            last = self.moves.get(token_key(token))
            if last is None or span_of(last.after) != span:
                by_tier.setdefault((token["file"][0], token["tier"][0]), []).append((token, span))
        for (file, tier), own in by_tier.items():
            if self._tracks is None:
                raise TvqcpError(f"{file}: new boundaries need the recording; measure from that")
            tracks = self._tracks(file, tier, [span for _, span in own])
            for (token, span), track in zip(own, tracks, strict=True):
                self.moves[token_key(token)] = Move(token, self._measured(token, span, track))
        return [with_values(token, self.moves[token_key(token)].after) for token, _ in wanted]

    def recorded(self) -> dict[str, Any]:
        """For a table's settings file, so that its review can take a move back."""
        return {"moves": list(self.moves.values())} if self.moves else {}

    def _measured(self, token: Columns, span: Span, track: Track) -> Columns:
        if not token.get("second_look", [False])[0]:
            return measured_again(token, span, track, self.plan).columns
        track = on_same_peak(track, span, token, self.plan)
        return marked(measured_again(token, span, track, self.plan).columns)


def span_of(columns: Columns, row: int = 0) -> Span:
    return Span(columns["start"][row], columns["end"][row])


def token_key(token: Columns) -> tuple[str, str, int, float]:
    """For a token's rows as they were measured."""
    return token["file"][0], token["tier"][0], token["interval"][0], round(token["start"][0], 4)


def with_values(token: Columns, other: Columns) -> Columns:
    """With the cells that follow the boundaries from `other`. A full track's length follows too."""
    count, result = count_rows(other), {}
    for name, values in token.items():
        kept = values if len(values) == count else [values[0]] * count
        result[name] = other.get(name, kept) if column_of(name).follows_boundaries else kept
    return result
