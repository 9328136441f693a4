"""How far each formant can be trusted in each frame, from 0 to 1, and what speaks most against it.

A wrong formant is nearly always wide, crowded by a neighbour, placed elsewhere by the other models, or
in noise. The weights are rounded from a logistic regression for an error over 300 Hz, on clean and
noisy running speech and words. The odds are scaled so that 0.5 means a risk of about 1 in 30.
"""

from dataclasses import replace

import numpy as np

from ..tracks import Array, Cause, Track
from .compensator.correction import Correction
from .selection import Estimate, breadth
from .signals import moving_mean, moving_median

_POOLED = 0.07  # seconds; a formant that is wrong stays so for about a window
_WIDTH, _CROWDING, _DISAGREEMENT, _NOISE, _UNVOICED = 1.8, 1.0, 1.65, 3.2, 1.0
_EVEN_ODDS = 4.8
# Each term is 0 for an ordinary formant: this wide, and with the other models this near, in Hz.
_USUAL_WIDTH, _USUAL_DISAGREEMENT = 150.0, 20.0
_FAR = 1000.0  # Hz; beyond this a neighbour does not crowd, and a disagreement is no worse
_ONE_PEAK = 80.0  # Hz; poles nearer than a formant's own width cannot be told from one resonance
_SPARSE_F0 = 440.0  # Hz; above this, harmonics lie too far apart to outline a formant
_CERTAIN = 20.0  # a risk that nothing outweighs


def with_confidence(track: Track, found: Estimate, correction: Correction | None = None) -> Track:
    chosen, poles, speech = found.chosen, found.poles, found.speech
    if len(poles) == 1:
        return judged_by_itself(track, 1 - speech.clear)
    trust = chosen.trust**3 / (chosen.trust**3).sum(axis=0)  # only a model that was nearly believed counts
    apart = (np.fmin(np.abs(poles - track.frequencies), _FAR) * trust[:, None]).sum(axis=0)
    return _judged(track, apart, Cause.DISAGREEMENT, 1 - speech.clear)


def judged_by_itself(track: Track, noise: Array | float = 0.25) -> Track:
    """For one model or another tool's track, jumps stand in for the disagreement of models."""
    usual = moving_median(track.frequencies, _frames(track))
    steps = np.abs(np.diff(np.pad(track.frequencies, ((0, 0), (1, 1)), "edge"), 2))
    jumps = np.fmin(np.nan_to_num(np.abs(track.frequencies - usual) + steps / 2), _FAR)
    return _judged(track, jumps + _USUAL_DISAGREEMENT / 2, Cause.JUMPS, noise)


def _judged(track: Track, apart: Array, unsteady: Cause, noise: Array | float) -> Track:
    gaps = np.diff(track.frequencies, axis=0, prepend=np.nan, append=np.nan)
    room = np.clip(np.fmin(np.fmin(gaps[:-1], gaps[1:]), _FAR), 0, None)
    widths = np.where(np.isnan(track.bandwidths), _USUAL_WIDTH, track.bandwidths)
    terms = {
        Cause.WEAK: _WIDTH * (breadth(widths) - breadth(np.array(_USUAL_WIDTH))),
        Cause.MERGED: _CROWDING * np.log((_FAR + 100) / (room + 100)),
        unsteady: _DISAGREEMENT * np.log((apart / _USUAL_DISAGREEMENT + 1) / 2),
        Cause.NOISY: _NOISE * np.broadcast_to(noise, room.shape[1:]),
        Cause.VOICELESS: _UNVOICED * ~track.voiced,
    }
    count = _frames(track)
    covered = moving_mean(np.ones(len(track.times)), count)
    terms = {cause: np.broadcast_to(moving_mean(term, count) / covered, room.shape) for cause, term in terms.items()}
    terms[Cause.MERGED] = terms[Cause.MERGED] + _CERTAIN * (room < _ONE_PEAK)
    terms[Cause.HIGH_PITCH] = np.broadcast_to(_CERTAIN * (track.f0 > _SPARSE_F0), room.shape)
    confidence = np.where(np.isnan(track.frequencies), 0, 1 / (1 + np.exp(sum(terms.values()) - _EVEN_ODDS)))
    # Where there is no voice at all, that is what a user needs to be told, whatever else is wrong.
    terms[Cause.VOICELESS] = _CERTAIN * (terms[Cause.VOICELESS] > 0.9 * _UNVOICED)
    causes = np.array(list(terms))[np.argmax(list(terms.values()), axis=0)]
    return replace(track, confidence=confidence[:3].min(axis=0), formant_confidence=confidence, _causes=causes)


def _frames(track: Track) -> int:
    return 2 * round(_POOLED / 2 / track.time_step - 0.01) + 1
