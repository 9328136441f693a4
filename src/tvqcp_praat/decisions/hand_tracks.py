"""A track that the user corrected in Praat, as decisions about the vowels in which it differs from ours."""

from __future__ import annotations

import numpy as np

from ..tables.writing import Columns
from ..tracks import Track
from ..vowels.verdicts import CORRECTED
from ..vowels.wide import token_groups
from .review_file import STEP, Decision, Decisions

_CHANGED = 1.0  # Hz


def differences(corrected: Track, own: Track, columns: Columns) -> Decisions:
    """`columns` are the rows that were measured from `own`."""
    found, count = [], min(corrected.n_formants, own.n_formants)
    for row, *_ in token_groups(columns):
        start, end = columns["start"][row], columns["end"][row]
        steps = np.floor((start - own.start) / STEP + 1e-6), np.ceil((end - own.start) / STEP - 1e-6) + 1
        times, middle = own.start + STEP * np.arange(*steps), (start + end) / 2
        new = corrected.at(times)[:count]
        # The path may have been saved at another step, so ours is compared on its frames.
        frames = slice(*np.searchsorted(corrected.times, [start, end]))
        apart = np.abs(corrected.frequencies[:count, frames] - own.at(corrected.times[frames])[:count])
        if (apart > _CHANGED).any():
            contours = {n: course for n, course in enumerate(new, 1) if not np.isnan(course).all()}
            values = {n: float(np.interp(middle, times[~np.isnan(c)], c[~np.isnan(c)])) for n, c in contours.items()}
            place = columns["file"][row], columns["tier"][row], middle
            found.append(Decision(*place, CORRECTED, values, contours, contour_start=float(times[0])))
    return Decisions("the corrected track", found)
