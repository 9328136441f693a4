"""Whether a recording is so poor that its values should not be compared with those of others."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..tracks import Array
from .speech import Speech

_LOUD = 0.7  # of the surrounding syllables' amplitude; such a voiced frame is nearly always a vowel
_FEWEST_FRAMES = 50  # one word says too little of a place
_POOR = 1.0  # bins of expected error, in the middle one of those frames
_POOR_IN_NOISE = 0.6  # noise also hides formants, and that adds to the expected error
_NOISY = 0.5  # below this share of the band clear of the noise, the noise is to blame


class Quality(NamedTuple):
    """Of a block's loud voiced frames."""

    n_frames: int = 0
    expected_error: float = 0.0
    clear: float = 1.0


def quality_of(speech: Speech, expected_error: Array) -> Quality:
    vowels = speech.voiced & (speech.level > _LOUD)
    if not vowels.any():
        return Quality()
    error = np.median(expected_error[:3, vowels].mean(axis=0))
    return Quality(int(vowels.sum()), float(error), float(speech.clear[vowels].mean()))


def advice(blocks: Sequence[Quality]) -> str | None:
    """What to tell the user of the whole recording; None if it is good enough."""
    counts, errors, clear = np.array(blocks).T
    if counts.sum() < _FEWEST_FRAMES:
        return None
    is_noisy = np.average(clear, weights=counts) < _NOISY
    if np.average(errors, weights=counts) < (_POOR_IN_NOISE if is_noisy else _POOR):
        return None
    if is_noisy:
        cause, place = "noise covers much of the speech", "a quieter place"
    else:
        cause = "the speech sounds distant, echoing or muffled"
        place = "a room with soft furnishings"
    return (
        f"{cause}, so do not compare its values with those of better recordings; "
        f"next time put the microphone within 30 cm of the mouth, in {place}"
    )
