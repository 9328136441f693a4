"""Tokens far from their speaker's other tokens of the same vowel. They are flagged, never moved.

A token is expected where its speaker's and its vowel's medians put it, which needs few tokens of
each speaker. Once the speaker has enough of that vowel, the token must also be far from those, so
an accent is not flagged.
"""

from array import array

import numpy as np

from ..labels.stress import without_stress
from ..tables.writing import Columns
from ..tracks import DOUBTFUL, Array
from .doubt import UNUSUAL, in_words, joined
from .finding import UNNAMED
from .parts import Part, Parts, Spool, Tables
from .plan import Plan

_KNEE = 300.0  # Hz; on the scale log(F + 300), tokens scatter about as much at any frequency
_ENOUGH = 4  # tokens for a median that one wild token does not move
_LEAST_SPREAD = 0.05  # careful speech scatters less, but so small a distance is no tracking error
_NEAR, _FAR = 2.0, 4.0  # standard deviations, for a barely trusted formant and for a sure one
_PARTS = 5  # of a full track, each compared with the same part of other tokens


def with_unusual_marked(parts: Parts, plan: Plan) -> Tables:
    """Rows without records come from a table, and were marked when it was measured."""
    outliers = _Outliers(plan)
    for part in parts:
        if part.records:
            outliers.add(part.columns)
    return Spool(map(outliers.marked, parts))


class _Outliers:
    """Only a few numbers of each token are kept, so that a corpus need not be in memory at once."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        # A number for each speaker, vowel and place in the vowel.
        self.cells: dict[tuple[str, str, float], int] = {}
        self.members, self.values = array("i"), array("f")
        self.model: tuple[Array, Array, Array] | None = None

    def add(self, columns: Columns) -> None:
        cells, values = self._arrays(columns)
        tokens = list(zip(columns["tier"], columns["interval"], cells.tolist(), strict=True))
        last_rows = {token: row for row, token in enumerate(tokens)}
        rows = [row for row in last_rows.values() if cells[row] >= 0]
        self.members.extend(cells[rows].tolist())
        self.values.extend(values[:, rows].T.ravel().tolist())

    def marked(self, part: Part) -> Columns:
        columns = part.columns
        if not self.members:
            return columns
        expected, own, spread = self.model = self.model or self._fitted()
        cells, values = self._arrays(columns)
        from_expected, from_own = (np.abs(values - usual[:, cells]) for usual in (expected, own))
        distances = np.fmin(from_expected, from_own) / spread
        confidence = np.full(values.shape, np.nan)
        by_row = [row for record in part.records for row in record.confidence]
        confidence[: len(by_row[0])] = np.transpose(by_row)
        odds = np.clip(confidence, 1e-6, 1 - 1e-6)
        limits = np.clip(_NEAR + (np.log(odds / (1 - odds)) - 1) / 2, _NEAR, _FAR)
        unusual = (distances > limits) & (confidence >= DOUBTFUL) & (cells >= 0)
        doubts = list(columns["doubt"])
        for row in np.flatnonzero(unusual.any(axis=0)):
            words = in_words((n + 1, UNUSUAL) for n in np.flatnonzero(unusual[:, row]).tolist())
            # In a table of DCT coefficients, the mean speaks for all of them.
            for same in range(row, row + (self.plan.dct or 1)):
                doubts[same] = joined([doubts[same], words])
        return columns | {"doubt": doubts, "doubtful": list(map(bool, doubts))}

    def _arrays(self, columns: Columns) -> tuple[Array, Array]:
        """Each row's cell, or -1 if it has none, and its checked formants on the log scale."""
        places = np.array(columns[self.plan.position], float)
        is_level = places == 0 if self.plan.dct else ~np.isnan(places)
        unnamed = UNNAMED if self.plan.find else ""  # such a token may be any vowel
        is_level &= np.array(columns["label"]) != unnamed
        places = np.minimum(places * _PARTS // 1, _PARTS - 1) if self.plan.full_track else places
        places = np.zeros(len(places)) if self.plan.is_steady else places
        vowels = without_stress(columns["label"])
        cells = []
        for row, (speaker, label) in enumerate(
            zip(columns["speaker"], columns["label"], strict=True)
        ):
            key = speaker, vowels[label], float(places[row])
            cells.append(self.cells.setdefault(key, len(self.cells)) if is_level[row] else -1)
        absent = [np.nan] * len(places)
        checked = [columns.get(f"F{n + 1}", absent) for n in range(self.plan.check_formants)]
        hertz = np.array(checked, float)
        return np.array(cells), np.log(np.where(is_level, hertz, np.nan) + _KNEE)

    def _fitted(self) -> tuple[Array, Array, Array]:
        """Two expectations for each formant and cell, NaN for too few tokens, and the spreads."""
        members = np.array(self.members)
        speakers = np.unique([speaker for speaker, _, _ in self.cells], return_inverse=True)[1]
        places = [f"{place} {vowel}" for _, vowel, place in self.cells]
        vowels = np.unique(places, return_inverse=True)[1]
        expected, own, spreads = [], [], []
        for values in np.array(self.values, float).reshape(len(members), -1).T:
            by_vowel = np.zeros(vowels.max() + 1)
            for _ in range(2):  # Tukey's median polish
                without_vowel = values - by_vowel[vowels[members]]
                by_speaker = _medians(without_vowel, speakers[members], _ENOUGH)
                by_vowel = _medians(values - by_speaker[speakers[members]], vowels[members], 1)
            by_vowel = _medians(values - by_speaker[speakers[members]], vowels[members], _ENOUGH)
            expected.append(by_speaker[speakers] + by_vowel[vowels])
            own.append(_medians(values, members, _ENOUGH))
            deviations = np.abs(values - expected[-1][members])
            # This factor turns a median absolute deviation into a standard deviation.
            spread = 1.4826 * _medians(deviations, np.zeros_like(members), 1)
            spreads.append(np.fmax(spread, _LEAST_SPREAD))
        return np.array(expected), np.array(own), np.array(spreads)


def _medians(values: Array, groups: Array, fewest: int) -> Array:
    """For groups numbered from 0 without a gap; NaN for one with fewer known values."""
    ordered, sizes = values[np.lexsort((values, groups))], np.bincount(groups)
    firsts, known = np.cumsum(sizes) - sizes, np.bincount(groups, ~np.isnan(values)).astype(int)
    middle = (ordered[firsts + np.maximum(known - 1, 0) // 2] + ordered[firsts + known // 2]) / 2
    return np.where(known >= fewest, middle, np.nan)
