"""Normalisation by speaker."""

from __future__ import annotations

import re
from collections import Counter

import numpy as np

from ..errors import listed, warn
from ..labels.stress import without_stress
from ..tables.writing import Columns
from ..tracks import Array
from ..vowels.plan import Plan
from ..vowels.verdicts import EXCLUDED
from ..vowels.wide import token_groups

_NEAREY_FORMANTS = 3
_FEWEST_TOKENS, _FEWEST_VOWELS = 6, 3  # with fewer, the mean and spread are those of the sample, not of the voice


class SpeakerNorms:
    """Running sums for each speaker, so that a corpus need not be in memory at once."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.sums: dict[str, Array] = {}  # count, sum, sum of squares and sum of logs, for each formant
        self.vowels: dict[str, Counter[str]] = {}

    def add(self, columns: Columns) -> None:
        if not self.plan.normalize:
            return
        values, speakers, is_level = self._arrays(columns)
        counted = is_level & (np.array(columns["review"]) != EXCLUDED)
        stressless = without_stress(columns["label"])
        for rows in token_groups(columns):
            vowels = self.vowels.setdefault(columns["speaker"][rows[0]], Counter())
            vowels[stressless[columns["label"][rows[0]]]] += bool(counted[rows].any())
        for speaker in dict.fromkeys(columns["speaker"]):
            own = values[:, (speakers == speaker) & counted]
            sums = np.nansum([own > 0, own, own**2, np.log(own)], axis=2)
            self.sums[speaker] = self.sums.get(speaker, 0) + sums

    def report(self) -> None:
        few = [name for name, own in self.vowels.items() if own.total() < _FEWEST_TOKENS or len(+own) < _FEWEST_VOWELS]
        if few:
            warn(
                f"too few vowels to normalise well (under {_FEWEST_TOKENS} tokens or {_FEWEST_VOWELS} kinds): "
                f"{listed(few)}; if several of these are one person, say so with --speakers"
            )

    def apply(self, columns: Columns) -> Columns:
        if not self.plan.normalize:
            return columns
        values, speakers, is_level = self._arrays(columns)
        count, total, squares, logs = np.stack([self.sums[speaker] for speaker in speakers], axis=-1)
        with np.errstate(all="ignore"):
            mean = total / count
            variance = (squares - total * mean) / (count - 1)
            deviation = np.sqrt(np.where((count > 1) & (variance > 1e-6), variance, np.nan))
            results = {
                "lobanov": (values - mean * is_level) / deviation,
                "nearey": values / np.exp((logs / count)[:_NEAREY_FORMANTS].mean(axis=0)),
            }
        rows = ((f"F{n}_{name}", row) for name in self.plan.normalize for n, row in enumerate(results[name], 1))
        return columns | {name: row.tolist() for name, row in rows}

    def _arrays(self, columns: Columns) -> tuple[Array, Array, Array]:
        """Of DCT coefficients only the first is a level; the others are changes, which are only scaled."""
        values = np.array([column for name, column in columns.items() if re.fullmatch(r"F[1-9]\d*", name)], float)
        is_level = np.array(columns["coefficient"]) == 0 if self.plan.dct else np.ones(values.shape[1], bool)
        return values, np.array(columns["speaker"], dtype=object), is_level
