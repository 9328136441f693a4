"""Examples for the network: what it sees of a spoiled sound, and what it should answer."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict

import numpy as np
from numpy.random import Generator

from tvqcp_praat.engine.blocks import Block
from tvqcp_praat.engine.compensator.evidence import gather
from tvqcp_praat.engine.compensator.scale import N_BINS, to_places
from tvqcp_praat.engine.method import Method
from tvqcp_praat.engine.pipeline import estimate
from tvqcp_praat.settings import Settings
from tvqcp_praat.tracks import Array

from . import hard_sounds, sounds, spoiling
from .clips import RATE, Clip, as_block

# The fields of Evidence, and `answers`, `weights` and `begins`. Each has a row for each frame.
Examples = dict[str, Array]

# For each kind of short sound: how many are made of a clip, and the share that stays clean.
_SHORT_SOUNDS = (
    (sounds.word, 3, 0.2),
    (sounds.held_vowel, 3, 0.45),
    (sounds.resynthesised, 1, 0.3),
    (sounds.made_up, 1, 0.45),
    (hard_sounds.hard_word, 9, 0.55),
    (hard_sounds.real_outermost, 3, 0.55),
    (hard_sounds.made_outermost, 4, 0.55),
)
_CLEAN_SENTENCES = 1 / 7
_NARROWED, _NOT_DENOISED = 0.07, 0.03
_LEAVE_ALONE = 0.02  # the weight of a frame with no vowel in it, whose answer is the engine's value
_FORMANT_WEIGHTS = np.array([1, 1, 1, 1 / 3])
_EXACT = ("places", "answers")  # half precision would round these by several Hz


def examples_from(clip: Clip, voices: Sequence[Array], random: Generator) -> Examples:
    return joined([_example(*sound) for sound in recorded_sounds(clip, voices, random)])


def recorded_sounds(
    clip: Clip, voices: Sequence[Array], random: Generator
) -> Iterator[tuple[Clip, Block, Method]]:
    """Each sound that is made of a clip, with its recording and the way to analyse that."""
    for sound, clean in _sounds(clip, random):
        samples, rate = sound.samples.astype(float), RATE
        if random.random() < 0.8:  # few recordings have digital silence in their pauses
            hiss = samples.std() * 10 ** (-random.uniform(45, 75) / 20)
            samples = samples + random.normal(0, hiss, len(samples))
        if not clean:
            samples = spoiling.spoiled(samples, voices, random)
        if random.random() < _NARROWED:
            samples, rate = spoiling.narrowed(samples, random)
        method = Method.of(Settings.choose(denoise=random.random() > _NOT_DENOISED))
        yield sound, as_block(samples, rate), method


def joined(parts: Sequence[Examples]) -> Examples:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _sounds(clip: Clip, random: Generator) -> Iterator[tuple[Clip, bool]]:
    """Each sound, and whether it stays clean."""
    for sentence in sounds.sentences(clip, random):
        yield sentence, random.random() < _CLEAN_SENTENCES
    for make, count, clean_share in _SHORT_SOUNDS:
        for _ in range(count):
            yield make(clip, random), random.random() < clean_share


def _example(clip: Clip, block: Block, method: Method) -> Examples:
    found = estimate(block, method)
    seen = asdict(gather(found))
    count = min(len(clip.f0), len(seen["places"])) // 2 * 2  # the network takes frames in pairs
    seen = {name: values[:count] for name, values in seen.items()}
    formants = clip.formants[:, :count].T
    answers = to_places(formants)
    weights = clip.weights[:, :count].T.copy()
    weights[(formants > 0.95 * found.tried.band) | ~((answers > 0) & (answers < N_BINS - 1))] = 0
    no_vowel = ~clip.weights[:, :count].any(axis=0)
    weights[no_vowel] = _LEAVE_ALONE
    answers = np.where(no_vowel[:, None] | (weights == 0), seen["places"], answers)
    example = seen | {"answers": answers, "weights": weights * _FORMANT_WEIGHTS}
    example["begins"] = np.arange(count) == 0
    return {
        name: values.astype(np.float32 if name in _EXACT else np.float16)
        for name, values in example.items()
    }
