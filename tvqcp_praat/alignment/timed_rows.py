"""Rows of a start, an end and a text. FAVE's begin with the speaker's initials and name."""

import csv
import io
import math
from contextlib import suppress

from ..errors import TvqcpError
from ..tables.cells import parse_number, tidy
from .utterances import Utterance

_LONGEST = 120  # seconds; if whole numbers make the usual utterance longer, they count ms


def read_timed_rows(text: str) -> list[Utterance] | None:
    """None if it is not made of such rows."""
    separator = max("\t;,", key=lambda one: _share_timed(_rows(text[:20_000], one)))
    rows = _rows(text, separator)
    if _share_timed(rows) < 0.5:
        return None
    utterances: list[Utterance] = []
    for line, cells in rows:
        found = _utterance(cells, separator)
        has_time = any(_seconds(cell) >= 0 for cell in cells[:4]) and len(cells) > 2
        if found and found.start <= found.end:
            utterances.append(found)
        elif has_time or utterances:  # else it is a title
            raise TvqcpError(f"line {line} lacks a start and a later end; repair it")
    lengths = sorted(one.end - one.start for one in utterances)
    if lengths[len(lengths) // 2] > _LONGEST and all(one.end % 1 == 0 for one in utterances):
        return [one._replace(start=one.start / 1000, end=one.end / 1000) for one in utterances]
    return utterances


def _rows(text: str, separator: str) -> list[tuple[int, list[str]]]:
    """A spreadsheet quotes a cell properly. People also begin a text with a quote left open."""
    for quoting in (csv.QUOTE_MINIMAL, csv.QUOTE_NONE):
        with suppress(csv.Error):
            stream = io.StringIO(text)
            reader = csv.reader(stream, delimiter=separator, quoting=quoting, strict=True)
            rows = [(reader.line_num, cells) for cells in reader if "".join(cells).strip()]
            if not any("\n" in cell and "\t" in cell for _, cells in rows for cell in cells):
                return [row for row in rows if not row[1][0].startswith(("\\", "#"))]
    return []


def _share_timed(rows: list[tuple[int, list[str]]]) -> float:
    return sum(_utterance(cells, "") is not None for _, cells in rows) / max(len(rows), 1)


def _utterance(cells: list[str], separator: str) -> Utterance | None:
    times = [*map(_seconds, cells[:4]), math.nan]
    for place in range(min(3, len(cells) - 2)):
        is_last_pair = len(cells) == place + 3 or math.isnan(times[place + 2])
        if times[place] >= 0 and times[place + 1] >= 0 and is_last_pair:
            said = tidy(separator.join(cells[place + 2 :]))
            speaker = tidy(cells[place - 1]) if place else ""
            return Utterance(said, times[place], times[place + 1], speaker)
    return None


def _seconds(cell: str) -> float:
    """Also of hours:minutes:seconds. NaN for a cell that is no time."""
    with suppress(ValueError):
        parts = [parse_number(part, "," if "," in part else ".") for part in cell.split(":")]
        return sum(part * 60.0**place for place, part in enumerate(reversed(parts)))
    return math.nan
