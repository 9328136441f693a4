"""The outermost vowels, front and back, at any pitch. A cure for one side may harm the other."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

from tvqcp_praat.tracks import Array

from . import peers, synthetic
from .places import values
from .report import table
from .truth import GROSS, Tracker, Utterance

# A man's F1 to F3 at the rim of the vowel space, near the cardinal vowels.
SIDES = {
    "front": [(240, 2350, 3150), (380, 2250, 2750), (590, 1950, 2600), (830, 1600, 2550)],
    "back": [(260, 590, 2200), (360, 640, 2450), (500, 730, 2550), (700, 950, 2600)],
}
_PITCHES = {"man": (90, 130, 170, 220, 290), "woman": (160, 220, 280, 350), "child": (260, 350)}


def run() -> None:
    header = ["vowels", "count", "TVQCP", "`compensate=False`", "Burg, told the voice"]
    header += ["mended by the network", "spoiled by it"]
    table("Outermost vowels with F1 or F2 over 300 Hz off", header, _rows())


def vowels(side: str) -> list[Utterance]:
    """Each is said alone, between pauses, and is judged at its middle."""
    voices = [(voice, f0) for voice, pitches in _PITCHES.items() for f0 in pitches]
    cases = product(SIDES[side], voices, ("modal", "breathy"))
    return [
        synthetic.alone(vowel, voice, phonation, f0, seed)
        for seed, (vowel, (voice, f0), phonation) in enumerate(cases)
    ]


def wrong(tracker: Tracker, speech: list[Utterance]) -> Array:
    found = np.hstack(values(tracker, speech))[:2]
    return ~(np.abs(found - np.hstack([one.truth for one in speech])[:2]) <= GROSS).all(axis=0)


def _rows() -> Iterator[list[Any]]:
    for side in SIDES:
        speech = vowels(side)
        trackers = peers.ours, peers.uncompensated, peers.burg_told
        ours, plain, burg = (wrong(tracker, speech) for tracker in trackers)
        counts = ours, plain, burg, plain & ~ours, ours & ~plain
        yield [side, len(speech), *(int(one.sum()) for one in counts)]
