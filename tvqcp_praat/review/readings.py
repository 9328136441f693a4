"""Other readings of one vowel: the poles of many models, grouped where they agree."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..engine.blocks import Block
from ..engine.candidates import Candidates
from ..engine.method import Method
from ..engine.model import predictors_at
from ..engine.pipeline import Analysis, fit_models
from ..engine.poles import resonances
from ..engine.selection import breadth
from ..engine.signals import FRAME, moving_median
from ..settings import Settings
from ..tracks import Array

_BANDS = (4200, 5600, 7600)
_TRACTS = (3500, 9500)  # as ceilings for five formants; the default tries 4300 to 7000 Hz
_MOST_POLES = 19
_HIGHEST_F1 = 1500.0  # Hz; above a small child's open vowel, so the reading has lost F1
_WIDE = 450.0  # Hz; a model is also read without its poles that are wider
_SAME = 0.08  # on the scale log(F + 500): about 80 Hz in F1 and 250 Hz in F3
_MOST = 9  # one for each digit key


@dataclass(frozen=True)
class Reading:
    frequencies: Array  # (n_formants, n_frames)
    cost: float


def all_readings(block: Block, analysis: Analysis, times: Array, count: int) -> list[Reading]:
    """`times` count from the block's beginning, and `count` formants are wanted."""
    method, speech = Method.of(Settings()), analysis.found.speech
    frames = np.clip(np.round(times / FRAME).astype(int), 0, len(speech.times) - 1)
    found: list[Reading] = []
    for band in sorted({min(band, speech.band) for band in _BANDS}):
        fewest, most = (round(10 * band / tract) for tract in _TRACTS[::-1])
        poles = np.arange(max(6, fewest), min(most, _MOST_POLES) + 1)
        if len(poles):
            tried = Candidates(band, (poles + 1).tolist(), 10 * band / poles, 10 * band / poles)
            models = fit_models(block, speech, tried, method)
            for frequencies, bandwidths in zip(
                *resonances(predictors_at(models, times), tried.rate, "poles"), strict=True
            ):
                found += _read(analysis.shifted(frequencies, frames), bandwidths, count)
    return found


def distinct(readings: list[Reading], shown: Array, frames: Array) -> list[Array]:
    """Those that differ at these frames from what is `shown` and each other, likeliest first."""
    if not readings:
        return []
    values = np.array([reading.frequencies[:, frames] for reading in readings])
    weights = np.exp(-2 * np.array([reading.cost for reading in readings]))
    alike = np.array([distance(values, own) < _SAME for own in values])
    left, chosen = distance(values, shown[:, frames]) >= _SAME, list[Array]()
    while left.any() and len(chosen) < _MOST:
        support = alike @ np.where(left, weights, 0)
        group = alike[np.argmax(np.where(left, support, 0))] & left
        # The narrowest and smoothest reading speaks for those that agree with it.
        best = int(np.argmax(np.where(group, weights, 0)))
        chosen.append(readings[best].frequencies)
        left &= ~alike[best]
    return chosen


def distance(values: Array, other: Array) -> Array:
    """Each reading's largest distance from `other` in F1 to F3. A missing formant is far off."""
    ratios = (np.nan_to_num(values[:, :3]) + 500) / (np.nan_to_num(other[:3]) + 500)
    return np.asarray(np.abs(np.log(ratios)).max(axis=(1, 2)))


def _read(frequencies: Array, bandwidths: Array, count: int) -> Iterator[Reading]:
    for widest in (np.inf, _WIDE):
        order = np.argsort(~(bandwidths < widest), axis=0, kind="stable")
        kept = np.take_along_axis(np.where(bandwidths < widest, frequencies, np.nan), order, 0)
        widths = np.take_along_axis(np.where(bandwidths < widest, bandwidths, np.nan), order, 0)
        kept = np.pad(kept, ((0, count), (0, 0)), constant_values=np.nan)[:count]
        is_unusable = np.isnan(kept[:3]).any(axis=0) | (kept[0] > _HIGHEST_F1)
        if is_unusable.mean() < 0.25:
            smoothed = _filled(moving_median(kept, 5))
            moves = np.abs(np.diff(np.log(smoothed[:3] + 500))).sum(axis=0)
            jumps = moves.mean() if len(moves) else 0
            skipping_cost = 0.3 if widest < np.inf else 0
            yield Reading(smoothed, float(breadth(widths[:3]).mean() + 5 * jumps + skipping_cost))


def _filled(courses: Array) -> Array:
    frames = np.arange(courses.shape[1])
    filled = courses.copy()
    for row, known in zip(filled, ~np.isnan(courses), strict=True):
        if known.mean() > 0.5:
            row[:] = np.interp(frames, frames[known], row[known])
    return filled
