"""Normalisation by speaker. Excluded tokens and doubted formants do not shape it."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..errors import listed, warn
from ..tables.writing import Columns
from ..tracks import Array
from ..vowels.classes import vowel_names
from ..vowels.columns import formants_among
from ..vowels.parts import Spool, Tables
from ..vowels.wide import token_groups
from .trust import is_doubted, is_excluded

_NEAREY_FORMANTS = 3
# With fewer, the mean and the spread are those of the sample, not of the voice.
_FEWEST_TOKENS, _FEWEST_VOWELS = 6, 3


def normalised(parts: Tables, methods: Sequence[str]) -> Tables:
    if not methods:
        return parts
    norms = _SpeakerNorms()
    for part in parts:
        norms.add(part)
    norms.report()
    return Spool(norms.apply(part, methods) for part in parts)


class _SpeakerNorms:
    """Running sums, so that a corpus need not be in memory at once."""

    def __init__(self) -> None:
        # For each speaker and vowel, and each formant: the count, and the sums of the values, of
        # their squares and of their logs.
        self.sums: dict[str, dict[str, Array]] = {}
        self.tokens: dict[str, Counter[str]] = {}

    def add(self, columns: Columns) -> None:
        (values, is_level), vowels = _arrays(columns), vowel_names(columns)
        counts = is_level & ~is_excluded(columns)
        doubted = np.array([is_doubted(columns, n + 1) for n in range(len(values))])
        values = np.where(counts & ~doubted, values, np.nan)
        cells: dict[tuple[str, str], list[int]] = {}
        for rows in token_groups(columns):
            speaker, vowel = columns["speaker"][rows[0]], vowels[rows[0]]
            cells.setdefault((speaker, vowel), []).extend(rows)
            self.tokens.setdefault(speaker, Counter())[vowel] += bool((values[:2, rows] > 0).any())
        for (speaker, vowel), rows in cells.items():
            own, sums = values[:, rows], self.sums.setdefault(speaker, {})
            added = np.nansum([own > 0, own, own**2, np.log(own)], axis=2)
            sums[vowel] = sums.get(vowel, 0) + added

    def report(self) -> None:
        few = [
            name
            for name, counts in self.tokens.items()
            if counts.total() < _FEWEST_TOKENS or len(+counts) < _FEWEST_VOWELS
        ]
        if few:
            warn(
                f"too few vowels to normalise well (under {_FEWEST_TOKENS} tokens or "
                f"{_FEWEST_VOWELS} kinds): "
                f"{listed(few)}; if several of these are one person, say so with --speakers"
            )

    def apply(self, columns: Columns, methods: Sequence[str]) -> Columns:
        (values, is_level), added = _arrays(columns), dict(columns)
        for method in methods:
            scales = {name: self._scale(name, method) for name in set(columns["speaker"])}
            centre, unit = np.stack([scales[name] for name in columns["speaker"]], axis=-1)
            result = (values - np.where(is_level, centre, 0)) / unit
            added |= {f"F{n}_{method}": row.tolist() for n, row in enumerate(result, 1)}
        return added

    @np.errstate(all="ignore")
    def _scale(self, speaker: str, method: str) -> Array:
        """For each formant, what is subtracted and what is then divided by."""
        by_vowel = np.stack(list(self.sums[speaker].values()), axis=1)
        count, total, squares, logs = by_vowel.sum(axis=1)
        if method == "nearey":
            unit = np.exp((logs / count)[:_NEAREY_FORMANTS].mean())
            return np.array([np.zeros(len(count)), np.full(len(count), unit)])
        if method == "lobanov2":  # each vowel's mean counts once (Brand and others 2021)
            means = by_vowel[1] / by_vowel[0]
            count, total, squares = np.nansum([means > 0, means, means**2], axis=1)
        variance = (squares - total**2 / count) / (count - 1)
        is_known = (count > 1) & (variance > 1e-6)
        return np.array([total / count, np.sqrt(np.where(is_known, variance, np.nan))])


def _arrays(columns: Columns) -> tuple[Array, Array]:
    """With which rows are levels. Of DCT coefficients only the first is; the others are scaled."""
    values = np.array([columns[name] for name in formants_among(columns)], float)
    return values, np.array(columns.get("coefficient", [0] * values.shape[1])) == 0
