"""Synthetic speech that is hard for one reason each, and the engine's mean error on it in Hz."""

from functools import partial

import numpy as np

import tvqcp_praat as tvqcp
from benchmarks import conditions, peers, synthetic, truth

UPPER = (3400, 4400, 5400, 6400)


def spoken(
    targets, scale=1.0, f0=110, widths=None, phonation="modal", pace=0.12, seed=0, decibels=40
):
    """Targets are a man's F1 to F3. A little noise keeps every model from being exact."""
    frequencies = scale * np.array([[*target, *UPPER] for target in targets]).T
    frequencies = frequencies[frequencies[:, 0] < 7700]
    bandwidths = 50 + 0.03 * frequencies
    if widths is not None:
        bandwidths[:3] = np.transpose(widths)
    options = {
        "f0": [f0, 0.9 * f0],
        "phonation": phonation,
        "duration": pace * len(targets),
        "seed": seed,
    }
    sound, known, _ = tvqcp.synthesize(frequencies, bandwidths, **options)
    times, values = known.times[3:-3] + 0.15, known.frequencies[:3, 3:-3]
    utterance = truth.Utterance(str(seed), np.pad(sound.values[0], 2400), 16000, times, values, {})
    return conditions.white(utterance, decibels)


def r():
    """F3 comes down to F2, and is wide there."""
    targets = [
        (650, 1200, 2500),
        (420, 1200, 1550),
        (300, 2200, 2900),
        (450, 1300, 1650),
        (700, 1700, 2450),
    ]
    widths = [(70, 90, 130), (70, 110, 260)] * 2 + [(70, 90, 130)]
    return [spoken(targets, scale, f0, widths) for scale, f0 in ((0.95, 95), (1, 120), (1.15, 200))]


def weak_f1():
    targets = [(520, 1500, 2450), (430, 1700, 2550), (600, 1250, 2400)]
    return [
        spoken(targets, scale, f0, [(380, 90, 120)] * 3)
        for scale, f0 in ((1, 100), (1, 130), (1.17, 190))
    ]


def long_and_short_tracts():
    targets = [(300, 2200, 2900), (720, 1150, 2500), (330, 850, 2300), (560, 1750, 2500)]
    voices = (0.86, 80), (0.9, 95), (1.3, 250), (1.42, 300)
    return [
        spoken(targets, scale, f0, decibels=decibels)
        for scale, f0 in voices
        for decibels in (30, 40)
    ]


def nasal_poles():
    return synthetic.sentences()[:9]


def breathy():
    return [
        synthetic.vowels(voice, "breathy", 1.2 * f0, 1)
        for voice, (_, f0) in synthetic.VOICES.items()
    ]


def changed(make, change):
    return lambda: [change(one) for one in make()]


KINDS = {make.__name__: make for make in (r, weak_f1, long_and_short_tracts, nasal_poles, breathy)}
KINDS["noisy"] = changed(nasal_poles, partial(conditions.white, decibels=20))
KINDS["telephone"] = changed(nasal_poles, conditions.telephone)


def error_on(kind):
    return truth.score([truth.errors(peers.ours(one), one) for one in KINDS[kind]()])
