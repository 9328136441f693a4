"""The kinds of sound that the network is shown, each cut or made from a clip of clean speech."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import parselmouth
from numpy.lib.stride_tricks import sliding_window_view
from numpy.random import Generator
from parselmouth.praat import call, run
from scipy.signal import lfilter

from tvqcp_praat import synthesize
from tvqcp_praat.engine.compensator.evidence import N_FORMANTS
from tvqcp_praat.engine.compensator.scale import to_places
from tvqcp_praat.engine.signals import FRAME, frame_sums
from tvqcp_praat.evaluation.synthesis import PHONATIONS, moving_filter
from tvqcp_praat.tracks import Array

from .clips import RATE, Clip, frames_of, uncompensated

_STEADY_FRAMES = 8
_SMALLEST_GAP = 150.0  # Hz between two formants that are made up
_LONGEST_STRETCH = 2.9  # Praat's overlap-add cuts off what grows by more than three times


def sentences(clip: Clip, random: Generator) -> Iterator[Clip]:
    """All of the clip, in pieces of a few seconds."""
    start = 0.0
    while clip.duration - start > 1.5:
        end = start + random.uniform(2, 8)
        yield resized(clip.part(start, end), random)
        start = end


def word(clip: Clip, random: Generator) -> Clip:
    """A syllable or two, often drawn out, as in a list of words."""
    middle = _steady_moment(clip, random)
    piece = clip.part(max(middle - random.uniform(0.1, 0.3), 0), middle + random.uniform(0.1, 0.35))
    if random.random() < 0.6:
        piece = _stretched(piece, random.uniform(1.3, 2.5), random)
    return resized(piece, random).between_pauses(*random.uniform(0, 0.35, 2))


def held_vowel(clip: Clip, random: Generator) -> Clip:
    """A vowel with no speech around it. Unless shown these, the network takes one for a colour."""
    piece = drawn_out(clip, random)
    if random.random() < 0.5:
        moves = np.exp(random.normal(0, [0.2, 0.2, 0.08, 0.02]))
        piece = with_formants(piece, np.median(piece.formants, axis=1) * moves)
    piece = _as_the_engine_hears(resized(piece, random))
    return piece.between_pauses(*random.uniform(0, 0.3, 2)) if random.random() < 0.6 else piece


def drawn_out(clip: Clip, random: Generator) -> Clip:
    """One steady moment, made to last about a second."""
    middle = _steady_moment(clip, random)
    piece = clip.part(max(middle - 0.07, 0), middle + 0.07)
    for _ in range(random.integers(2, 4)):
        piece = _stretched(piece, random.uniform(2, _LONGEST_STRETCH), random)
    return piece.part(0.22 * piece.duration, 0.78 * piece.duration)


def resynthesised(clip: Clip, random: Generator) -> Clip:
    """A real track at another size, pitch and phonation, so that the answers are exact."""
    middle = _steady_moment(clip, random)
    piece = clip.part(max(middle - random.uniform(0.2, 1), 0), middle + random.uniform(0.2, 1))
    trusted = np.flatnonzero(piece.weights[:3].min(axis=0) > 0.5)
    targets = np.arange(0, len(piece.f0), random.integers(4, 10))
    if not len(trusted):
        return made_up(clip, random)
    formants = np.array([np.interp(targets, trusted, row[trusted]) for row in piece.formants[:3]])
    size = random.uniform(0.9, 1.4)
    formants *= size * np.clip(2550 / np.median(formants[2]), 0.7, 1.1)
    slower = random.uniform(1, 1.8)
    made = synthesised(formants, size, slower * piece.duration, random)
    if random.random() < 0.4:
        return made
    loudness = np.sqrt(frame_sums(piece.samples**2, RATE, len(piece.f0)))
    old_frames = np.linspace(0, len(loudness) - 1, len(made.samples))
    envelope = np.interp(old_frames, range(len(loudness)), loudness / loudness.max())
    audible = np.interp(frames_of(envelope) * RATE, range(len(envelope)), envelope) > 0.08
    return replace(made, samples=made.samples * envelope, weights=made.weights * audible)


def made_up(clip: Clip, random: Generator) -> Clip:
    """Formants drawn at random, so that the network does not learn which vowels are usual."""
    count = random.choice([1, 1, 2, 3, 5])
    size = random.uniform(0.9, 1.4)
    ranges = (220, 950), (600, 2600), (1500, 3300)
    formants = size * np.array([random.uniform(low, high, count) for low, high in ranges])
    duration = random.uniform(0.3, 1.2) if count < 3 else count * random.uniform(0.12, 0.3)
    return synthesised(formants, size, duration, random)


def synthesised(
    lowest: Array, size: float, duration: float, random: Generator, pitch: float | None = None
) -> Clip:
    """`lowest` holds targets for F1 to F3, and `size` is 1 for a man's tract.

    With no `pitch`, the voice has one that suits its tract.
    """
    usual = size * (3450 + 1000 * np.arange(5)[:, None] + random.normal(0, 150, (5, 1)))
    upper = usual + random.normal(0, 50, (5, lowest.shape[1]))
    targets = _kept_apart(np.concatenate([np.maximum(lowest, 180), upper]))
    targets = targets[targets.max(axis=1) < 0.49 * RATE]
    widths = (50 + 0.03 * targets) * random.lognormal(
        random.normal(0, 0.25), 0.3, (len(targets), 1)
    )
    if pitch and random.random() < 0.4:  # a breathy or a nasal voice damps one formant
        widths[random.integers(2)] *= random.uniform(1.5, 4)
    pitch = pitch or np.clip(115 * size**2.5 * random.lognormal(0, 0.3), 50, 450)
    f0 = pitch * random.lognormal(0, 0.06, 3)
    phonation = random.choice(list(PHONATIONS), p=[0.2, 0.4, 0.25, 0.15])
    seed = int(random.integers(2**31))
    sound, truth, _ = synthesize(
        targets, widths, f0=f0, phonation=phonation, duration=duration, seed=seed
    )
    samples = sound.values[0]
    if random.random() < 0.06:  # a whisper
        moving = truth.at(np.arange(len(samples)) / RATE)
        samples = moving_filter(random.normal(size=len(samples)), moving, 120 + 0.03 * moving, RATE)
    formants, bandwidths = truth.frequencies[:N_FORMANTS], truth.bandwidths[:N_FORMANTS]
    made = Clip(samples, formants, bandwidths, np.ones(formants.shape), truth.f0)
    made = made.part(0, made.duration)
    return made.between_pauses(*random.uniform(0, 0.25, 2)) if random.random() < 0.6 else made


def _kept_apart(formants: Array) -> Array:
    gaps = _SMALLEST_GAP * np.arange(len(formants))[:, None]
    return np.maximum.accumulate(np.sort(formants, axis=0) - gaps, axis=0) + gaps


def resized(clip: Clip, random: Generator) -> Clip:
    return clip.sped_up(round(np.exp(random.uniform(-0.15, 0.15)), 3))


def _steady_moment(clip: Clip, random: Generator) -> float:
    """The middle of a stretch whose F1 to F3 are trusted and move little."""
    trust = sliding_window_view(clip.weights[:3].min(axis=0), _STEADY_FRAMES).min(axis=1)
    places = sliding_window_view(to_places(clip.formants[:3]), _STEADY_FRAMES, axis=1)
    movement = np.ptp(places, axis=2).max(axis=0)
    chance = trust**2 * np.exp(-movement) + 1e-12
    return (random.choice(len(chance), p=chance / chance.sum()) + _STEADY_FRAMES / 2) * FRAME


def _stretched(clip: Clip, factor: float, random: Generator) -> Clip:
    # Praat stretches voiceless sounds by chance, so its own generator is seeded too.
    run(f"random_initializeWithSeedUnsafelyButPredictably ({random.integers(2**31)})")
    sound = parselmouth.Sound(clip.samples.astype(float), RATE)
    samples = call(sound, "Lengthen (overlap-add)", 70, 600, factor).values[0]
    return clip.retimed(samples, frames_of(samples) / factor)


def with_formants(vowel: Clip, wanted: Array) -> Clip:
    """A real voice with a vowel that its language lacks: each resonance is swapped for another."""
    old = np.median(vowel.formants, axis=1)
    widths = np.clip(np.nan_to_num(np.median(vowel.bandwidths, axis=1), nan=200), 50, 400)
    new = _kept_apart(wanted[:, None])[:, 0]
    if new[0] < 200 or max(old[-1], new[-1]) > 0.45 * RATE:
        return vowel
    samples = vowel.samples
    for before, after, width in zip(old, new, widths, strict=True):
        samples = lfilter(resonance(before, width), resonance(after, width), samples)
    return replace(vowel, samples=samples, formants=vowel.formants * (new / old)[:, None])


def resonance(frequency: float, width: float) -> Array:
    radius = np.exp(-np.pi * width / RATE)
    return np.array([1, -2 * radius * np.cos(2 * np.pi * frequency / RATE), radius**2])


def _as_the_engine_hears(vowel: Clip) -> Clip:
    """Stretching moves a peak a little. Where it is the same peak, the new value is the answer."""
    heard = uncompensated(vowel.samples).frequencies[:N_FORMANTS]
    same_peak = np.abs(to_places(heard) - to_places(vowel.formants)) < 2
    return replace(vowel, formants=np.where(same_peak, heard, vowel.formants))
