"""Truth sets from the project's synthesiser, for voices and sounds that the recorded sets lack."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np

import tvqcp_praat as tvqcp
from tvqcp_praat.evaluation.synthesis import PHONATIONS, moving_filter
from tvqcp_praat.tracks import Array

from .truth import Utterance

RATE = 16000
VOICES = {"man": (1.0, 110), "woman": (1.17, 200), "child": (1.35, 270)}  # formant scale and F0
# Roughly a man's /i ɪ ɛ æ ɑ ɔ ʊ u ʌ/, then /w j l ɹ/.
_VOWELS = [
    *[
        (290, 2250, 2950),
        (410, 1950, 2550),
        (550, 1780, 2480),
        (680, 1680, 2420),
        (740, 1130, 2480),
    ],
    *[(590, 880, 2450), (450, 1060, 2280), (320, 920, 2260), (630, 1220, 2420)],
]
_GLIDES = [(310, 680, 2250), (270, 2150, 3000), (350, 1100, 2750), (340, 1080, 1480)]
_UPPER = (3450, 4450, 5450, 6450, 7450)
_PAUSE = 0.15


def vowels(
    voice: str, phonation: str, f0: float, seed: int, count: int = 6, pace: float = 0.2
) -> Utterance:
    """One vowel gliding into the next, `pace` seconds apart, between two pauses."""
    random = np.random.default_rng(seed)
    targets = [_VOWELS[index] for index in random.permutation(len(_VOWELS))[:count]]
    return _paused(_spoken(targets, voice, phonation, f0, count * pace, seed), random)


def as_in_the_paper() -> list[Utterance]:
    """Four formants at 8 kHz, in four phonations, with F0 scaled by 1 to 2.5."""
    made = []
    for seed, (phonation, scale, f0) in enumerate(
        product(PHONATIONS, (1, 1.5, 2, 2.5), (105, 120, 170, 195))
    ):
        random = np.random.default_rng(seed % 4)  # the same four utterances under every source
        targets = np.array(
            [[*_VOWELS[index], _UPPER[0]] for index in random.permutation(len(_VOWELS))]
        ).T
        pitch = scale * f0 * random.uniform(0.9, 1.1, 4)
        sound, truth, _ = tvqcp.synthesize(
            targets, f0=pitch, phonation=phonation, duration=1.5, sr=8000, seed=seed
        )
        facts = {"phonation": phonation, "f0": f"{scale * f0:.0f}"}
        made.append(replace(_utterance(sound.values[0], truth, facts, seed), rate=8000))
    return made


def creak() -> list[Utterance]:
    return [
        vowels(voice, "creaky", f0, f0 + n)
        for n, voice in enumerate(VOICES)
        for f0 in (40, 50, 65, 80)
    ]


def whisper() -> list[Utterance]:
    """No voice at all: noise through resonances that the open glottis has widened."""
    made = []
    for seed, voice in enumerate(4 * list(VOICES)):
        random = np.random.default_rng(seed)
        targets = _all_formants(
            [_VOWELS[index] for index in random.permutation(len(_VOWELS))[:5]], voice
        )
        truth = tvqcp.synthesize(targets, duration=1.2).track
        frequencies = truth.at(np.arange(round(1.2 * RATE)) / RATE)
        samples = moving_filter(
            random.normal(size=frequencies.shape[1]), frequencies, 120 + 0.03 * frequencies, RATE
        )
        made.append(_paused(_utterance(samples, truth, {"voice": voice}, seed), random))
    return made


def held() -> list[Utterance]:
    cases = [(vowel, voice, f0) for vowel in _VOWELS[::2] for voice, (_, f0) in VOICES.items()]
    return [
        _spoken([vowel], voice, "modal", f0, 2.0, n) for n, (vowel, voice, f0) in enumerate(cases)
    ]


def alone(vowel: Sequence[float], voice: str, phonation: str, f0: float, seed: int) -> Utterance:
    """One vowel between two pauses, with its truth at its middle."""
    said = _paused(_spoken([vowel], voice, phonation, f0, 0.5, seed), np.random.default_rng(seed))
    middle = [len(said.times) // 2]
    return replace(said, times=said.times[middle], truth=said.truth[:, middle])


def random_vowels() -> list[Utterance]:
    """F1 to F3 drawn evenly from wide ranges, so that most are far from any language's vowels."""
    random, made = np.random.default_rng(0), list[Utterance]()
    while len(made) < 120:
        targets = random.uniform((250, 700, 1700), (900, 2500, 3200), (1 + len(made) % 2, 3))
        if np.diff(targets).min() > 200:
            voice = list(VOICES)[len(made) % 3]
            spoken = _spoken(targets.tolist(), voice, "modal", VOICES[voice][1], 0.6, len(made))
            made.append(_paused(spoken, random) if len(made) % 4 < 2 else spoken)
    return made


def sentences() -> list[Utterance]:
    """A target every 90 ms, with glides, liquids, a changing level and nasalised stretches."""
    made = []
    for seed, voice in enumerate(10 * list(VOICES)):
        random = np.random.default_rng(seed)
        pools = [_VOWELS, _VOWELS, _GLIDES] * 8
        targets = [pool[random.integers(len(pool))] for pool in pools]
        f0 = VOICES[voice][1] * random.uniform(0.8, 1.2)
        spoken = _spoken(
            targets, voice, ("modal", "breathy")[seed % 2], f0, 0.09 * len(targets), seed
        )
        place = np.linspace(0, len(targets) - 1, len(spoken.samples))
        level, nasality = (
            np.interp(place, np.arange(len(targets)), values)
            for values in ([1, 0.8, 0.3] * 8, random.random(len(targets)) < 0.25)
        )
        samples = level * _nasalised(spoken.samples, nasality, VOICES[voice][0])
        made.append(_paused(replace(spoken, samples=samples), random))
    return made


def _all_formants(targets: Sequence[Sequence[float]], voice: str) -> Array:
    frequencies = VOICES[voice][0] * np.array([[*target, *_UPPER] for target in targets]).T
    return frequencies[frequencies[:, 0] < 0.48 * RATE]


def _spoken(
    targets: list, voice: str, phonation: str, f0: float, duration: float, seed: int
) -> Utterance:
    sound, truth, _ = tvqcp.synthesize(
        _all_formants(targets, voice),
        f0=[f0, 1.08 * f0, 0.92 * f0],
        phonation=phonation,
        duration=duration,
        seed=seed,
    )
    facts = {"voice": voice, "phonation": phonation, "f0": f"{f0:.0f}"}
    return _utterance(sound.values[0], truth, facts, seed)


def _utterance(samples: Array, truth: tvqcp.Track, facts: dict[str, str], seed: int) -> Utterance:
    name = "_".join([*facts.values(), str(seed)])
    return Utterance(
        name,
        samples / samples.std() / 8,
        RATE,
        truth.times[3:-3],
        truth.frequencies[:3, 3:-3],
        facts,
    )


def _paused(utterance: Utterance, random: np.random.Generator) -> Utterance:
    samples = np.pad(utterance.samples, round(_PAUSE * RATE))
    samples += 1e-3 * samples.std() * random.normal(size=len(samples))
    return replace(utterance, samples=samples, times=utterance.times + _PAUSE)


def _nasalised(samples: Array, nasality: Array, scale: float) -> Array:
    """A pole near 1 kHz, and a zero that moves off it as the velum opens."""
    width = np.full((1, len(samples)), 150.0)
    zero, radius = 2 * np.pi * scale * (1000 + 300 * nasality) / RATE, np.exp(-np.pi * 150 / RATE)
    first, second = -2 * radius * np.cos(zero), radius**2
    notched = (samples + first * np.roll(samples, 1) + second * np.roll(samples, 2)) / (
        1 + first + second
    )
    return moving_filter(notched, np.full(width.shape, 1000 * scale), width, RATE)
