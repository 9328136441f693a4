"""What the compensator must leave alone: clean speech, unusual vowels, and the vowel space."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from . import conditions, peers, synthetic
from .places import Values, errors, values
from .report import table
from .truth import DATA, Utterance, load, score

_TRACKERS = peers.ours, peers.uncompensated


def run() -> None:
    words = load(DATA / "hillenbrand")
    sets = {
        "`hillenbrand`": words,
        "its vowels alone, with nothing around them": [conditions.no_pause(one) for one in words],
        "its vowels held, by repeating their middle": list(map(_held, words[::3])),
        "`lf`": load(DATA / "lf"),
        "formants drawn at random": synthetic.random_vowels(),
        "synthetic vowels held for 2 s": synthetic.held(),
    }
    rows = (
        [name, *(score(errors(values(tracker, speech), speech)) for tracker in _TRACKERS)]
        for name, speech in sets.items()
    )
    table("Mean error in Hz, clean", ["recordings", "TVQCP", "`compensate=False`"], rows)
    header = ["place", "F1", "F2"]
    table(
        "The span of `hillenbrand`'s vowels, in % of the clean, uncompensated one",
        header,
        _spans(words),
    )


def _spans(words: list[Utterance]) -> Iterator[list[Any]]:
    plain = _span(values(peers.uncompensated, words), words)
    for place in ("clean", "cafe"):
        yield [place, *(100 * _span(values(peers.ours, words, place), words) / plain).tolist()]


def _span(found: Values, words: list[Utterance]) -> Any:
    """From the lowest vowel's mean to the highest's, in F1 and in F2."""
    middles = np.array([np.nanmedian(one[:2], axis=1) for one in found])
    vowels = np.array([one.facts["vowel"] for one in words])
    return np.ptp([np.nanmean(middles[vowels == vowel], axis=0) for vowel in set(vowels)], axis=0)


def _held(word: Utterance) -> Utterance:
    """A second of one real vowel quality: whole glottal cycles from the middle, repeated."""
    middle = len(word.times) // 2
    first = round((word.times[middle] - 0.02) * word.rate)
    head = word.samples[first : first + 200]
    lengths = np.arange(round(0.03 * word.rate), round(0.05 * word.rate))
    mismatch = [np.abs(word.samples[first + n : first + n + 200] - head).sum() for n in lengths]
    cycles = word.samples[first : first + lengths[np.argmin(mismatch)]]
    samples, truth = np.resize(cycles, word.rate), word.truth[:, [middle]]
    return replace(word, samples=samples, times=np.array([0.5]), truth=truth)
