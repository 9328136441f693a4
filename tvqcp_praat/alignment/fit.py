"""Whether words fit the sound that they were laid on. The decoder itself seldom complains.

Wrong words either sound unlike their frames, or are squeezed in somewhere and leave loud speech
unexplained. The two faults are added, on a scale where 1 is too much.
"""

import math
from collections.abc import Sequence

import numpy as np

from ..tracks import Array
from .decoder import FRAME, Placed, frame_levels

TOO_MUCH = 1.0
_MOST_UNLIKE = 3800.0  # in the decoder's units, for a second of words
_LOUD = 10 ** (-15 / 20)  # of the loudest frames' amplitude
# Noise and a foreign language raise all of a speaker's misfits, so their usual one moves the limit.
_FEWEST_OTHERS, _TIMES_USUAL, _LIMITS = 6, 1.7, (0.85, 1.25)


def misfit_of(words: Sequence[Placed], samples: Array, start: float, end: float) -> float:
    """The utterance was said to lie between these times, which count from the first sample."""
    unlikeness = sum(one.unlikeness for one in words) / sum(one.end - one.start for one in words)
    levels = frame_levels(np.diff(samples))  # the difference plays down hum and rumble
    times = (np.arange(len(levels)) + 0.5) * FRAME
    quiet, top = np.percentile(levels, [5, 95])
    is_loud = (levels > max(_LOUD * top, math.sqrt(quiet * top))) & (start < times) & (times < end)
    is_explained = np.any([(one.start <= times) & (times <= one.end) for one in words], axis=0)
    unexplained = (is_loud & ~is_explained).sum() / max(is_loud.sum(), 1)
    return unlikeness / _MOST_UNLIKE + float(unexplained)


def limit_among(misfits: Sequence[float]) -> float:
    """For one speaker's utterances in one recording."""
    known = [misfit for misfit in misfits if 0 < misfit < math.inf]
    if len(known) < _FEWEST_OTHERS:
        return TOO_MUCH
    return float(np.clip(_TIMES_USUAL * np.median(known), *_LIMITS))
