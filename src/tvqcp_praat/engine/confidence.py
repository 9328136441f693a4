"""How far each formant can be trusted in each frame, from 0 to 1, and what speaks most against it.

A wrong formant is nearly always wide, crowded by a neighbour, placed elsewhere by the other models,
or in noise. The compensator also says how large an error it expects. The weights of these signs
are rounded from logistic regressions for an error over 300 Hz, on running speech and words, clean
and in other places. The odds are scaled so that 0.5 means a risk of about 1 in 30.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..tracks import Array, Cause, Track
from .compensator.correction import Correction
from .compensator.evidence import CONTEXT
from .selection import Estimate, breadth
from .signals import moving_mean, moving_median


class _Weights(NamedTuple):
    width: float
    crowding: float
    disagreement: float
    noise: float
    unvoiced: float
    even_odds: float  # the sum of the signs at which the confidence is 0.5


_PLAIN = _Weights(1.8, 1.0, 1.65, 3.2, 1.0, 4.8)
# The expected error has a weight of 1, and tells much of what width and noise would.
_COMPENSATED = _Weights(1.0, 0.6, 1.5, 1.2, 1.0, 4.35)
# A poor place raises the expected error of all vowels alike, and their other signs with it. That
# is told once for the recording, so this much of the surroundings' expected error is taken off.
_SURROUNDINGS = 1.4
_POOLED = 0.07  # seconds; a formant that is wrong stays so for about a window
# Each sign is 0 for an ordinary formant: this wide, with the other models this near, in Hz.
_USUAL_WIDTH, _USUAL_DISAGREEMENT = 150.0, 20.0
_USUAL_ERROR = 0.25  # bins
_FAR = 1000.0  # Hz; beyond this a neighbour does not crowd, and a disagreement is no worse
_ONE_PEAK = 80.0  # Hz; poles nearer than a formant's own width cannot be told from one resonance
_SPARSE_F0 = 440.0  # Hz; above this, harmonics lie too far apart to outline a formant
_CERTAIN = 20.0  # a risk that nothing outweighs

_Signs = dict[Cause, Array]


def with_confidence(track: Track, found: Estimate, correction: Correction | None = None) -> Track:
    noise = 1 - found.speech.clear
    if len(found.poles) == 1:
        return judged_by_itself(track, noise)
    trust = found.chosen.trust**3  # only a model that was nearly believed counts
    unshifted = track.frequencies.copy()  # the models know nothing of the compensator's shifts
    if correction:
        peaks = correction.peaks
        unshifted[: len(peaks)] += peaks - correction.frequencies[: len(peaks)]
    distances = np.fmin(np.abs(found.poles - unshifted), _FAR)
    apart = (distances * (trust / trust.sum(axis=0))[:, None]).sum(axis=0)
    weights = _COMPENSATED if correction else _PLAIN
    signs = _signs(track, apart, Cause.DISAGREEMENT, noise, weights)
    if correction is None:
        return _judged(track, signs, -weights.even_odds)
    # The formants above F4 share its expected error.
    rows = np.minimum(np.arange(track.n_formants), len(correction.expected_error) - 1)
    expected = _pooled(np.log(correction.expected_error[rows] / _USUAL_ERROR), track)
    everywhere = found.speech.nearby_mean(expected[:3].mean(axis=0), CONTEXT)
    return _judged(track, signs, expected - _SURROUNDINGS * everywhere - weights.even_odds)


def judged_by_itself(track: Track, noise: Array | float = 0.25) -> Track:
    """For one model or another tool's track, jumps stand in for the disagreement of models."""
    usual = moving_median(track.frequencies, _frames(track))
    bends = np.abs(np.diff(np.pad(track.frequencies, ((0, 0), (1, 1)), "edge"), 2))
    jumps = np.fmin(np.nan_to_num(np.abs(track.frequencies - usual) + bends / 2), _FAR)
    signs = _signs(track, jumps + _USUAL_DISAGREEMENT / 2, Cause.JUMPS, noise, _PLAIN)
    return _judged(track, signs, -_PLAIN.even_odds)


def _signs(
    track: Track, apart: Array, unsteady: Cause, noise: Array | float, weights: _Weights
) -> _Signs:
    """The log odds that each cause adds, shape (n_formants, n_frames)."""
    gaps = np.diff(track.frequencies, axis=0, prepend=np.nan, append=np.nan)
    room = np.clip(np.fmin(np.fmin(gaps[:-1], gaps[1:]), _FAR), 0, None)
    widths = np.where(np.isnan(track.bandwidths), _USUAL_WIDTH, track.bandwidths)
    signs = {
        Cause.WEAK: weights.width * (breadth(widths) - breadth(np.array(_USUAL_WIDTH))),
        Cause.MERGED: weights.crowding * np.log((_FAR + 100) / (room + 100)),
        unsteady: weights.disagreement * np.log((apart / _USUAL_DISAGREEMENT + 1) / 2),
        Cause.NOISY: weights.noise * np.broadcast_to(noise, track.times.shape),
        Cause.VOICELESS: np.where(track.voiced, 0.0, weights.unvoiced),
    }
    signs = {cause: _pooled(sign, track) for cause, sign in signs.items()}
    signs[Cause.MERGED] = np.where(room < _ONE_PEAK, _CERTAIN, signs[Cause.MERGED])
    signs[Cause.HIGH_PITCH] = np.where(track.f0 > _SPARSE_F0, _CERTAIN, 0.0)
    return {cause: np.broadcast_to(sign, room.shape) for cause, sign in signs.items()}


def _judged(track: Track, signs: _Signs, other_log_odds: Array | float) -> Track:
    log_odds = sum(signs.values()) + other_log_odds
    confidence = np.where(np.isnan(track.frequencies), 0, 1 / (1 + np.exp(log_odds)))
    # Where there is no voice at all, the user needs to be told that, whatever else is wrong.
    is_voiceless = signs[Cause.VOICELESS] > 0.9 * _PLAIN.unvoiced
    ranked = signs | {Cause.VOICELESS: np.where(is_voiceless, _CERTAIN, 0.0)}
    causes = np.array(list(ranked))[np.argmax(list(ranked.values()), axis=0)]
    least = confidence[:3].min(axis=0)
    return replace(track, confidence=least, formant_confidence=confidence, _causes=causes)


def _pooled(sign: Array, track: Track) -> Array:
    count = _frames(track)
    return moving_mean(sign, count) / moving_mean(np.ones(len(track.times)), count)


def _frames(track: Track) -> int:
    return 2 * round(_POOLED / 2 / track.time_step - 0.01) + 1
