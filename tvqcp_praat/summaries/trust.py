"""Which values of a vowel table count. A doubt costs only the formant that it is about.

A token that is only unusual, or that had a second look, counts: it may be what is being studied.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..tracks import Array
from ..vowels.columns import parsed
from ..vowels.doubt import doubted_formants
from ..vowels.verdicts import EXCLUDED

WHOLE = 0  # in place of a formant's number: the duration, F0 and all else


def is_excluded(columns: Mapping[str, Any]) -> Array:
    return np.array(columns.get("review", [""] * len(columns["label"])), object) == EXCLUDED


def is_doubted(columns: Mapping[str, Any], formant: int) -> Array:
    """The column `doubtful` has the last word, since users clear or set it by hand."""
    count = len(columns["label"])
    doubts = list(columns.get("doubt", [""] * count))
    applies = {doubt: bool(doubted_formants(doubt) & {formant, WHOLE}) for doubt in set(doubts)}
    flags = np.array(columns.get("doubtful", [False] * count), bool)
    return np.asarray(flags & np.array([applies[doubt] for doubt in doubts], bool))


def formant_of(title: str) -> int:
    """The formant that a column's values rest on, as B2 and F2_lobanov on F2; else WHOLE."""
    column, name, *_ = parsed(title)
    return int(name[1:].partition("_")[0]) if "{n}" in column.name else WHOLE
