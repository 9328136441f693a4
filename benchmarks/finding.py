"""Vowels found without labels, against the boundaries that Hillenbrand and others marked."""

from dataclasses import replace
from itertools import groupby

import numpy as np

import tvqcp_praat as tvqcp

from . import conditions
from .report import each, table
from .truth import DATA, Utterance, load

_NEAR = 0.025


def run() -> None:
    words = load(DATA / "hillenbrand")
    talkers = [list(own) for _, own in groupby(words, lambda word: word.facts["speaker"])]
    offsets, counts = (
        np.array(each(offset_of_middle, words)),
        np.array(each(rows_when_joined, talkers)),
    )
    rows = [
        [
            "`--find one`: the middle is within 25 ms",
            len(words),
            100 * np.mean(np.abs(offsets) <= _NEAR),
        ],
        [
            "`--find all`: twelve joined words at 20 dB give twelve rows",
            len(talkers),
            100 * np.mean(counts == 12),
        ],
    ]
    table("Finding the vowels of `hillenbrand`", ["test", "cases", "%"], rows)


def offset_of_middle(word: Utterance) -> float:
    found = tvqcp.measure(word.samples, sr=word.rate, find="one")
    return float(found["time"][0]) - (float(word.facts["start"]) + float(word.facts["end"])) / 2


def rows_when_joined(words: list[Utterance]) -> int:
    joined = conditions.white(
        replace(words[0], samples=np.concatenate([word.samples for word in words])), 20
    )
    return len(tvqcp.measure(joined.samples, sr=joined.rate, find="all"))
