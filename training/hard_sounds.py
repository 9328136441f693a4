"""Sounds on which linear prediction takes the wrong peak, and which read English seldom holds.

There are two mirror images. A front vowel gets a stray peak that passes for F2, and a back vowel's
F1 and F2 pass for one. A network that is shown only one kind learns to cause the other.
"""

from dataclasses import replace

import numpy as np
import parselmouth
from numpy.random import Generator
from parselmouth.praat import call
from scipy.signal import butter, lfilter, sosfilt

from tvqcp_praat.tracks import Array

from . import sounds
from .clips import RATE, Clip

_STRAY = (650, 1700)  # Hz; where the nose and the windpipe resonate
_CLEAR = 300.0  # Hz; nearer to a formant, a stray peak would move it and the answer with it
_HIGHEST_F0 = 420.0
_BACK_SHARE = 0.55


def hard_word(clip: Clip, random: Generator) -> Clip:
    """A word or a held vowel on another pitch, with a stray peak, or muffled."""
    said = sounds.word(clip, random) if random.random() < 0.8 else sounds.held_vowel(clip, random)
    if random.random() < 0.45:
        said = _repitched(said, np.exp(random.uniform(np.log(0.7), np.log(2.3))))
    if random.random() < 0.6:
        said = _with_stray_peak(said, random)
    return _muffled(said, random) if random.random() < 0.35 else said


def real_outermost(clip: Clip, random: Generator) -> Clip:
    """A real voice, with its resonances swapped for those of an outermost vowel."""
    vowel = sounds.drawn_out(clip, random)
    old = np.median(vowel.formants, axis=1)
    size = np.clip(old[3] / 3500, 0.9, 1.4)
    vowel = sounds.with_formants(vowel, np.append(size * _outermost(random), old[3]))
    if random.random() < 0.4:
        vowel = _repitched(vowel, random.uniform(1.1, 2.2))
    vowel = _perhaps_with_stray_peak(sounds.resized(vowel, random), random)
    return vowel.between_pauses(*random.uniform(0, 0.3, 2)) if random.random() < 0.7 else vowel


def made_outermost(clip: Clip, random: Generator) -> Clip:
    """A synthetic one, on a pitch that need not suit its tract, as when it is sung."""
    size = random.choice([random.uniform(0.9, 1.1), random.uniform(1.05, 1.4)])
    pitch = np.exp(random.uniform(np.log(85 * size**2), np.log(360)))
    targets = size * _outermost(random)[:, None] * random.lognormal(0, 0.02, (3, 2))
    made = sounds.synthesised(targets, size, random.uniform(0.3, 1), random, pitch)
    return _perhaps_with_stray_peak(made, random)


def _outermost(random: Generator) -> Array:
    """A man's F1 to F3, somewhere on the front or the back edge of the vowel space."""
    f1 = np.exp(random.uniform(np.log(235), np.log(800)))
    if random.random() < _BACK_SHARE:
        return np.array([f1, f1 + random.uniform(220, 480), random.uniform(2100, 2850)])
    f2 = np.interp(f1, (235, 800), (2300, 1600)) * random.lognormal(0, 0.08)
    return np.array([f1, f2, max(f2 + random.uniform(250, 850), random.uniform(2300, 2600))])


def _perhaps_with_stray_peak(vowel: Clip, random: Generator) -> Clip:
    is_front = np.median(vowel.formants[1]) > 1700
    return _with_stray_peak(vowel, random) if is_front and random.random() < 0.6 else vowel


def _with_stray_peak(clip: Clip, random: Generator) -> Clip:
    """A pole with a zero beside it, which stays or comes and goes."""
    pole = random.uniform(*_STRAY)
    zero = pole * np.exp(random.choice([1, 1, -1]) * random.uniform(0.05, 0.35))
    numerator = sounds.resonance(zero, random.uniform(200, 700))
    denominator = sounds.resonance(pole, random.uniform(70, 260))
    with_peak = lfilter(numerator, denominator, clip.samples)
    share = np.ones(len(with_peak))
    if random.random() < 0.4:
        knots = random.normal(0.6, 0.8, 2 + round(5 * clip.duration))
        share = np.interp(np.linspace(0, len(knots) - 1, len(share)), range(len(knots)), knots)
    samples = clip.samples + share.clip(0, 1) * (with_peak - clip.samples)
    is_clear = np.abs(clip.formants - pole) > _CLEAR
    return replace(clip, samples=samples, weights=clip.weights * np.where(is_clear, 1, 0.1))


def _muffled(clip: Clip, random: Generator) -> Clip:
    """A soft voice or an old tape: the higher formants sink toward the hiss."""
    low = sosfilt(butter(2, random.uniform(500, 1500), fs=RATE, output="sos"), clip.samples)
    samples = low + (clip.samples - low) * 10 ** (-random.uniform(12, 30) / 20)
    hiss = samples.std() * 10 ** (-random.uniform(25, 50) / 20)
    return replace(clip, samples=samples + random.normal(0, hiss, len(samples)))


def _repitched(clip: Clip, factor: float) -> Clip:
    if np.isnan(clip.f0).all():
        return clip
    factor = min(factor, _HIGHEST_F0 / np.nanmedian(clip.f0))
    sound = parselmouth.Sound(clip.samples.astype(float), RATE)
    manipulation = call(sound, "To Manipulation", 0.01, 70, 600)
    pitch = call(manipulation, "Extract pitch tier")
    call(pitch, "Multiply frequencies", 0, clip.duration, factor)
    call([pitch, manipulation], "Replace pitch tier")
    samples = call(manipulation, "Get resynthesis (overlap-add)").values[0]
    return replace(clip, samples=samples, f0=factor * clip.f0)
