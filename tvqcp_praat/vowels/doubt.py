"""Which formants of a row are doubtful and why, in a phonetician's words."""

import re
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ..engine.confidence import judged_by_itself
from ..errors import inform
from ..tracks import DOUBTFUL, Array, Cause, Sampler, Track
from .sampling import Rows

OVERLAP = "another speaker overlaps"
DAMAGED = "the recording has a gap or damage here"
MISALIGNED = "the transcript fits badly here"
UNUSUAL = "unusual for this speaker's vowel"
SECOND_LOOK = "changed at a second look"
_WORDS = {
    Cause.UNKNOWN: "low confidence",
    Cause.WEAK: "weak",
    Cause.MERGED: "merged with its neighbour",
    Cause.DISAGREEMENT: "analyses disagree",
    Cause.NOISY: "noisy",
    Cause.VOICELESS: "voiceless",
    Cause.HIGH_PITCH: "pitch too high",
    Cause.JUMPS: "jumps",
    Cause.DAMAGED: "damaged",
}


def judged(track: Track, name: str) -> Track:
    """The track with a confidence for each formant. Without one it would pass as all clear."""
    if not np.isnan(track.formant_confidence).all():
        return track
    if not np.isnan(track.confidence).all():
        return replace(track, formant_confidence=np.tile(track.confidence, (track.n_formants, 1)))
    inform(
        f"{name}: it holds no confidence, so doubt rests on its bandwidths, "
        "its jumps and the speaker's other tokens"
    )
    return judged_by_itself(track)


def row_doubts(
    track: Track, rows: Rows, sampler: Sampler, missing: Array
) -> tuple[Array, list[str]]:
    """The confidence of each checked formant, shape (n_checked, n_rows), and each row's doubt."""
    count = min(rows.plan.check_formants, track.n_formants)
    sampled = sampler.between(track.formant_confidence[:count])
    causes = sampler.nearest(track._causes[:count])
    confidence = np.array([rows.levels(values) for values in sampled])
    by_formant = zip(causes, sampled, strict=True)
    worst = np.nan_to_num([own[rows.where_least(values)] for own, values in by_formant])
    doubts = [""] * len(rows.owners)
    unsure = (confidence < DOUBTFUL) | missing[:count]
    for row in np.flatnonzero(unsure.any(axis=0)):
        faults = []
        for n in np.flatnonzero(unsure[:, row]).tolist():
            cause = _WORDS.get(worst[n, row], _WORDS[Cause.UNKNOWN])
            faults.append((n + 1, "not found" if missing[n, row] else cause))
        doubts[row] = in_words(faults)
    return confidence, doubts


def is_damaged(track: Track, start: float, end: float) -> bool:
    frames = slice(*np.searchsorted(track.times, [start, end]))
    return bool((track._causes[0, frames] == Cause.DAMAGED).any())


def in_words(reasons: Iterable[tuple[int, str]]) -> str:
    """As in `F1, F2 merged with its neighbour; F3 weak`."""
    formants: dict[str, list[str]] = {}
    for number, words in reasons:
        formants.setdefault(words, []).append(f"F{number}")
    return "; ".join(f"{', '.join(names)} {words}" for words, names in formants.items())


def parts_of(doubt: str) -> list[tuple[list[int], str]]:
    """The inverse of `in_words`. A part that is about the whole vowel has no formants."""
    found = (re.fullmatch(r"((?:F\d+,? )*)(.*)", part, re.DOTALL) for part in doubt.split("; "))
    return [(list(map(int, re.findall(r"\d+", one[1]))), one[2]) for one in found if one and one[2]]


def doubted_formants(doubt: str) -> set[int]:
    """Those that the sound itself puts in doubt. 0 stands for the whole vowel."""
    parts = (one for one in parts_of(doubt) if one[1] not in (UNUSUAL, SECOND_LOOK))
    return {number for numbers, _ in parts for number in numbers or [0]} if doubt else {0}


def without(doubt: str, judged: set[int], is_whole_judged: bool) -> str:
    """What is left of a doubt once the user has judged these formants."""
    left = []
    for numbers, words in parts_of(doubt):
        about_formants = in_words((number, words) for number in numbers if number not in judged)
        left.append(about_formants if numbers or is_whole_judged else words)
    return joined(left)


def joined(doubts: Iterable[str]) -> str:
    """Several doubts as one, with no part twice."""
    return "; ".join(dict.fromkeys(part for doubt in doubts for part in doubt.split("; ") if part))
