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
    """Each is one number, or one for each frame."""

    width: Array | float
    crowding: Array | float
    disagreement: Array | float
    noise: Array | float
    unvoiced: Array | float
    even_odds: Array | float  # the sum of the signs at which the confidence is 0.5


_PLAIN = _Weights(1.8, 1.0, 1.65, 3.2, 1.0, 4.8)
# The expected error has a weight of 1, and tells much of what width and noise would.
_COMPENSATED = _Weights(1.0, 0.6, 1.5, 1.2, 1.0, 4.42)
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
    if correction:
        return _with_expected_error(track, found, correction)
    apart = _disagreement(track.frequencies, found)
    signs = _signs(track, apart, Cause.DISAGREEMENT, noise, _PLAIN)
    return _judged(track, signs, -_PLAIN.even_odds)


def _with_expected_error(track: Track, found: Estimate, correction: Correction) -> Track:
    n_corrected, n_pooled = len(correction.peaks), _frames(track)
    unshifted = track.frequencies.copy()  # the models know nothing of the compensator's shifts
    unshifted[:n_corrected] += correction.peaks - correction.frequencies[:n_corrected]

    # The network learns to leave a pause alone, so there it expects no error.
    has_voice = _pooled(track.voiced, n_pooled) > 0.1
    pairs = zip(_COMPENSATED, _PLAIN, strict=True)
    weights = _Weights(*(np.where(has_voice, own, plain) for own, plain in pairs))
    apart, noise = _disagreement(unshifted, found), 1 - found.speech.clear
    signs = _signs(track, apart, Cause.DISAGREEMENT, noise, weights)
    # Two halves of one peak do not become two formants by being shifted apart.
    signs[Cause.MERGED] = np.where(_room(unshifted) < _ONE_PEAK, _CERTAIN, signs[Cause.MERGED])

    # The formants above F4 share its expected error.
    rows = np.minimum(np.arange(track.n_formants), n_corrected - 1)
    expected = _pooled(np.log(correction.expected_error[rows] / _USUAL_ERROR), n_pooled)
    everywhere = found.speech.nearby_mean(expected[:3].mean(axis=0), CONTEXT)
    surprise = np.where(has_voice, expected - _SURROUNDINGS * everywhere, 0)
    return _judged(track, signs, surprise - weights.even_odds)


def _disagreement(frequencies: Array, found: Estimate) -> Array:
    """How far off the other models place each formant, in Hz."""
    trust = found.chosen.trust**3  # only a model that was nearly believed counts
    shares = trust / trust.sum(axis=0)
    distances = np.fmin(np.abs(found.poles - frequencies), _FAR)
    return np.asarray((distances * shares[:, None]).sum(axis=0))


def _room(frequencies: Array) -> Array:
    """The distance from each formant to its nearer neighbour, in Hz."""
    gaps = np.diff(frequencies, axis=0, prepend=np.nan, append=np.nan)
    nearer = np.fmin(gaps[:-1], gaps[1:])
    return np.asarray(np.maximum(np.fmin(nearer, _FAR), 0))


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
    room = _room(track.frequencies)
    widths = np.where(np.isnan(track.bandwidths), _USUAL_WIDTH, track.bandwidths)
    signs = {
        Cause.WEAK: weights.width * (breadth(widths) - breadth(np.array(_USUAL_WIDTH))),
        Cause.MERGED: weights.crowding * np.log((_FAR + 100) / (room + 100)),
        unsteady: weights.disagreement * np.log((apart / _USUAL_DISAGREEMENT + 1) / 2),
        Cause.NOISY: weights.noise * np.broadcast_to(noise, track.times.shape),
        Cause.VOICELESS: np.where(track.voiced, 0.0, weights.unvoiced),
    }
    count = _frames(track)
    signs = {cause: _pooled(sign, count) for cause, sign in signs.items()}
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


def _pooled(sign: Array, count: int) -> Array:
    return moving_mean(sign, count) / moving_mean(np.ones(sign.shape[-1]), count)


def _frames(track: Track) -> int:
    return 2 * round(_POOLED / 2 / track.time_step - 0.01) + 1
