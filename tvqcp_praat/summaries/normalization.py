"""Normalisation by speaker."""

from collections import Counter

import numpy as np

from ..errors import listed, warn
from ..labels.stress import without_stress
from ..tables.writing import Columns
from ..tracks import Array
from ..vowels.columns import formants_among
from ..vowels.parts import Spool, Tables
from ..vowels.plan import Plan
from ..vowels.verdicts import EXCLUDED
from ..vowels.wide import token_groups

_NEAREY_FORMANTS = 3
# With fewer, the mean and the spread are those of the sample, not of the voice.
_FEWEST_TOKENS, _FEWEST_VOWELS = 6, 3


def normalised(parts: Tables, plan: Plan) -> Tables:
    if not plan.normalize:
        return parts
    norms = _SpeakerNorms(plan)
    for part in parts:
        norms.add(part)
    norms.report()
    return Spool(map(norms.apply, parts))


class _SpeakerNorms:
    """Running sums for each speaker, so that a corpus need not be in memory at once."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        # For each speaker and formant: the count, sum, sum of squares and sum of logs.
        self.sums: dict[str, Array] = {}
        self.vowels: dict[str, Counter[str]] = {}

    def add(self, columns: Columns) -> None:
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
        few = []
        for name, counts in self.vowels.items():
            n_kinds = sum(count > 0 for count in counts.values())
            if counts.total() < _FEWEST_TOKENS or n_kinds < _FEWEST_VOWELS:
                few.append(name)
        if few:
            warn(
                f"too few vowels to normalise well (under {_FEWEST_TOKENS} tokens or "
                f"{_FEWEST_VOWELS} kinds): "
                f"{listed(few)}; if several of these are one person, say so with --speakers"
            )

    def apply(self, columns: Columns) -> Columns:
        values, speakers, is_level = self._arrays(columns)
        sums = [self.sums[speaker] for speaker in speakers]
        count, total, squares, logs = np.stack(sums, axis=-1)
        with np.errstate(all="ignore"):
            mean = total / count
            variance = (squares - total * mean) / (count - 1)
            deviation = np.sqrt(np.where((count > 1) & (variance > 1e-6), variance, np.nan))
            results = {
                "lobanov": (values - np.where(is_level, mean, 0)) / deviation,
                "nearey": values / np.exp((logs / count)[:_NEAREY_FORMANTS].mean(axis=0)),
            }
        added: Columns = {}
        for name in self.plan.normalize:
            added |= {f"F{n}_{name}": row.tolist() for n, row in enumerate(results[name], 1)}
        return columns | added

    def _arrays(self, columns: Columns) -> tuple[Array, Array, Array]:
        """Of DCT coefficients only the first is a level. The others are only scaled."""
        values = np.array([columns[name] for name in formants_among(columns)], float)
        is_level = np.ones(values.shape[1], bool)
        if self.plan.dct:
            is_level = np.array(columns["coefficient"]) == 0
        return values, np.array(columns["speaker"], dtype=object), is_level
