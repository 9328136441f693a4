"""Which vowel of a table each decision is about."""

import math
from typing import NamedTuple

import numpy as np

from ..speakers.names import file_key, name_key
from ..tables.writing import Columns
from ..vowels.wide import token_groups
from .boundaries import span_of
from .decision import Decision, Span


class Match(NamedTuple):
    rows: list[int]
    decision: Decision
    is_outdated: bool = False  # the interval has other boundaries than the user judged


def by_file(decisions: list[Decision]) -> dict[str, list[Decision]]:
    """Without the rows that say nothing."""
    grouped: dict[str, list[Decision]] = {}
    for decision in decisions:
        if decision.kind or decision.note:
            grouped.setdefault(file_key(decision.file), []).append(decision)
    return grouped


def matches(columns: Columns, decisions: dict[str, list[Decision]]) -> list[Match]:
    """In the order of each file's decisions. The columns hold the user's own labels."""
    keys = {file: file_key(file) for file in set(columns["file"])}
    tokens: dict[str, list[list[int]]] = {}
    for rows in token_groups(columns) if decisions.keys() & keys.values() else ():
        tokens.setdefault(keys[columns["file"][rows[0]]], []).append(rows)
    found = []
    for key in tokens.keys() & decisions.keys():
        spans = np.array([span_of(columns, rows[0]) for rows in tokens[key]])
        for decision in decisions[key]:
            earliest, latest = reach(decision)
            near = np.flatnonzero((spans[:, 0] <= latest) & (spans[:, 1] >= earliest))
            if match := _match(decision, columns, [tokens[key][index] for index in near]):
                found.append(match)
    return found


def reach(decision: Decision) -> tuple[float, float]:
    """The vowel that it is about lies at least partly between these times."""
    times = decision.time, decision.start, decision.end, decision.new_start, decision.new_end
    known = [time for time in times if not math.isnan(time)]
    return min(known) - 1e-4, max(known) + 1e-4


def _match(decision: Decision, columns: Columns, near: list[list[int]]) -> Match | None:
    tier = name_key(decision.tier)
    on_tier = [rows for rows in near if not tier or tier in _tier_names(columns, rows[0])]
    spans = [(rows, span_of(columns, rows[0])) for rows in on_tier]
    holding = [(rows, span) for rows, span in spans if _holds(span, decision.time)]
    if len(holding) > 1:  # on a boundary, the later interval holds the time
        holding = [(rows, span) for rows, span in holding if decision.time < span.end - 1e-6]
    judged = Span(decision.start, decision.end)
    if math.isnan(judged.start + judged.end):
        return Match(holding[0][0], decision) if len(holding) == 1 else None

    # The user may have taken the new boundaries over into their own labels.
    for rows, span in holding + spans:
        if span.equals(judged) or span.equals(decision.span_for(judged)):
            return Match(rows, decision)
    # Another label between other boundaries is another vowel, though it holds the time.
    labels = name_key(decision.label), name_key(decision.new_label)
    for rows, span in holding + spans:
        overlaps = span.start < judged.end and span.end > judged.start
        if overlaps and name_key(columns["label"][rows[0]]) in labels:
            return Match(rows, decision, is_outdated=True)
    return None


def _tier_names(columns: Columns, row: int) -> tuple[str, str]:
    return name_key(columns["tier"][row]), name_key(columns["speaker"][row])


def _holds(span: Span, time: float) -> bool:
    return span.start - 1e-4 <= time <= span.end + 1e-4
