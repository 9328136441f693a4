"""Rows of a start, an end and a text. FAVE's begin with the speaker's initials and name."""

import re

from ..errors import TvqcpError
from ..tables.cells import tidy
from .utterances import Utterance

_TIME = r'\s*"?((?:\d+:){0,2}\d+(?:[.,]\d*)?)"?\s*'
_ROW = re.compile(rf"(?:[^\t]*\t)??(?:([^\t]*)\t)??{_TIME}\t{_TIME}(?:\t(.*))?")
_LONGEST = 120  # seconds; if whole numbers make the usual utterance longer, they count ms


def has_timed_rows(text: str) -> bool:
    lines = [line for line in text.split("\n") if line.strip()]
    return 2 * sum(_ROW.fullmatch(line) is not None for line in lines) >= max(len(lines), 1)


def read_timed_rows(text: str) -> list[Utterance]:
    utterances: list[Utterance] = []
    for number, line in enumerate(text.split("\n"), 1):
        row = _ROW.fullmatch(line)
        if row and _seconds(row[2]) <= _seconds(row[3]):
            speaker, said = (_unquoted(cell or "") for cell in (row[1], row[4]))
            utterances.append(Utterance(said, _seconds(row[2]), _seconds(row[3]), speaker))
        elif row or (utterances and line.strip() and not line.startswith(("\\", "#"))):
            raise TvqcpError(f"line {number} lacks a start and a later end between tabs; repair it")
    lengths = sorted(one.end - one.start for one in utterances)
    if lengths[len(lengths) // 2] > _LONGEST and all(one.end % 1 == 0 for one in utterances):
        return [one._replace(start=one.start / 1000, end=one.end / 1000) for one in utterances]
    return utterances


def _unquoted(cell: str) -> str:
    return re.sub(r'^"(.*)"$', r"\1", tidy(cell)).replace('""', '"')


def _seconds(time: str) -> float:
    parts = reversed(time.replace(",", ".").split(":"))
    return sum(float(part) * 60.0**place for place, part in enumerate(parts))
