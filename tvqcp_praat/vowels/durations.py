"""Vowels that are too short to measure well: counted, and on request left out.

A point on a point tier has no duration, and is never short.
"""

from collections.abc import Iterable

from ..errors import TvqcpError, inform
from ..tables.writing import Columns, rows_of
from .parts import Spool, Tables
from .wide import token_groups

_SHORT = 0.04  # seconds; such a vowel is mostly the way from one consonant to the next
_SLACK = 1e-6


def long_enough(parts: Tables, least: float | None) -> Tables:
    if least == 0:
        return parts
    durations = [part["duration"][rows[0]] for part in parts for rows in token_groups(part)]
    refuse_all_short(durations, least)
    if not (n_short := sum(_is_short(duration, least) for duration in durations)):
        return parts
    share = f"{n_short} of {len(durations)} tokens"
    if least is None:
        inform(f"{share} last {1000 * _SHORT:g} ms or less; --min-duration 0.05 leaves them out")
        return parts
    inform(f"{share} were left out, since they last less than {1000 * least:g} ms")
    kept = (_without_short(part, least) for part in parts)
    return Spool(part for part in kept if part["duration"])


def refuse_all_short(durations: Iterable[float], least: float | None) -> None:
    """It stops at the first that is long enough, so the labels can be asked before tracking."""
    is_any = False
    for duration in durations if least else ():
        if not _is_short(duration, least):
            return
        is_any = True
    if is_any:
        raise TvqcpError(f"no token lasts {least:g} s; give min_duration in seconds, as 0.05")


def _without_short(part: Columns, least: float) -> Columns:
    durations = enumerate(part["duration"])
    return rows_of(part, [row for row, duration in durations if not _is_short(duration, least)])


def _is_short(duration: float, least: float | None) -> bool:
    return 0 < duration < (_SHORT + _SLACK if least is None else least - _SLACK)
