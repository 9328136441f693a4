"""Clean speech with the formants that the network should give for it.

The answers are the engine's own, so they are model-labelled. Each recording is tracked at three
speeds. A true formant moves with the speed and an accident of the fit does not, so the middle
one of the three values is a better answer than any one of them.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile

from tvqcp_praat.engine.blocks import Block
from tvqcp_praat.engine.compensator.evidence import N_FORMANTS
from tvqcp_praat.engine.compensator.scale import to_places
from tvqcp_praat.engine.method import Method
from tvqcp_praat.engine.pipeline import analyse
from tvqcp_praat.engine.signals import FRAME, change_rate, moving_mean
from tvqcp_praat.settings import Settings
from tvqcp_praat.tracks import Array, Track, frame_times, resample

RATE = 16000
_SPEEDS = (1.0, 0.91, 1.1)
_QUIET, _LOUD = 0.1, 0.3  # amplitudes, over that of the surrounding syllables
_UNSURE, _SURE = 0.25, 0.7  # confidences
_AGREED, _DISPUTED = 1.0, 2.5  # bins between the middle value and the one nearest to it


@dataclass(frozen=True)
class Clip:
    """Samples at RATE, and arrays with a column for each of the engine's frames."""

    samples: Array
    formants: Array  # (N_FORMANTS, n_frames), in Hz
    bandwidths: Array
    weights: Array  # the same shape: how far each answer can be trusted, from 0 to 1
    f0: Array  # NaN where unvoiced

    @property
    def duration(self) -> float:
        return len(self.samples) / RATE

    def retimed(self, samples: Array, old_times: Array, scale: float = 1.0) -> "Clip":
        """New samples, whose frames were at `old_times` and `scale` times lower in frequency."""
        frames = np.clip(np.round(old_times / FRAME).astype(int), 0, len(self.f0) - 1)
        times = np.arange(len(self.f0)) * FRAME
        formants = np.array([np.interp(old_times, times, row) for row in self.formants])
        weights = self.weights[:, frames]
        weights[:, (old_times < 0) | (old_times > self.duration)] = 0
        bandwidths = scale * self.bandwidths[:, frames]
        return Clip(samples, scale * formants, bandwidths, weights, scale * self.f0[frames])

    def part(self, start: float, end: float) -> "Clip":
        samples = self.samples[round(start * RATE) : round(end * RATE)]
        return self.retimed(samples, start + frames_of(samples))

    def sped_up(self, speed: float) -> "Clip":
        """The same speech from a tract and a larynx that are `speed` times smaller."""
        samples = change_rate(self.samples, RATE * speed, RATE)
        return self.retimed(samples, frames_of(samples) * speed, speed)

    def between_pauses(self, before: float, after: float) -> "Clip":
        """Faded in and out, as a sound that is said by itself."""
        from_edge = np.minimum(np.arange(len(self.samples)), np.arange(len(self.samples))[::-1])
        faded = self.samples * np.minimum(from_edge / (0.015 * RATE), 1)
        samples = np.pad(faded, (round(before * RATE), round(after * RATE)))
        return self.retimed(samples, frames_of(samples) - before)


def frames_of(samples: Array) -> Array:
    return frame_times(0, len(samples) / RATE, FRAME)


def as_block(samples: Array, rate: float = RATE) -> Block:
    return Block(samples, rate, 0.0, (0.0, np.inf))


def uncompensated(samples: Array) -> Track:
    return analyse(as_block(samples), Method.of(Settings.choose(compensate=False))).track


def labelled(path: Path) -> Clip:
    recorded, rate = soundfile.read(path, dtype="float32", always_2d=True)
    samples = change_rate(recorded[:, 0], rate, RATE)
    times = frames_of(samples)
    tracks = [
        resample(uncompensated(change_rate(samples, RATE * speed, RATE)), times / speed)
        for speed in _SPEEDS
    ]
    values = [
        one.frequencies[:N_FORMANTS] / speed for one, speed in zip(tracks, _SPEEDS, strict=True)
    ]
    lowest, middle, highest = np.sort(values, axis=0)
    place = to_places(middle)
    dispute = np.nan_to_num(np.fmin(place - to_places(lowest), to_places(highest) - place), nan=99)
    confidence = np.nan_to_num([one.formant_confidence[:N_FORMANTS] for one in tracks]).mean(axis=0)
    plain = tracks[0]
    weights = np.interp(confidence, (_UNSURE, _SURE), (0, 1))
    weights *= np.interp(dispute, (_AGREED, _DISPUTED), (1, 0))
    weights *= np.interp(_level(plain), (_QUIET, _LOUD), (0, 1))
    weights[:, ~plain.voiced] = 0
    return Clip(
        samples, _smoothed(middle, weights), plain.bandwidths[:N_FORMANTS], weights, plain.f0
    )


def _level(track: Track) -> Array:
    amplitude = np.sqrt(np.nan_to_num(track.intensity))
    syllables = moving_mean(amplitude**2, 71) / (moving_mean(amplitude, 71) + 1e-12)
    return amplitude / (syllables + 1e-12)


def _smoothed(formants: Array, weights: Array) -> Array:
    """Averaged with the trusted frames on either side, unless the track jumps there."""
    known = np.nan_to_num(formants, nan=RATE / 2)
    votes = weights + 1e-3
    means = moving_mean(known * votes, 3) / moving_mean(votes, 3)
    return np.where(np.abs(to_places(means) - to_places(known)) < _AGREED, means, known)
