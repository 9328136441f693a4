"""The error of each tracker on the truth sets, clean and degraded."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from importlib.util import find_spec
from typing import Any

import numpy as np

from tvqcp_praat.tracks import Array

from . import conditions, peers, synthetic
from .report import each, table
from .truth import DATA, Tracker, Utterance, errors, load, score

_SETS = ("hillenbrand", "lf", "physical")


def run() -> None:
    """Ours beside Burg, and with two speakers in one file."""
    sets = {name: load(DATA / name) for name in _SETS}
    trackers = {name: peers.TRACKERS[name] for name in ("TVQCP", "Burg", "Burg, told the voice")}
    table(
        "Mean error of F1 to F3 in Hz",
        ["recordings", *trackers],
        _rows(sets, trackers, conditions.NOISES),
    )
    table(
        "A man's and a child's words",
        ["recordings", "apart", "joined in one file"],
        _joined(sets["hillenbrand"]),
    )


def run_peers() -> None:
    """All trackers on the clean sets. The slow ones take minutes."""
    trackers = dict(peers.TRACKERS)
    if not find_spec("fasttrackpy"):
        print('fasttrackpy is left out; install it with pip install ".[benchmark]"')
        del trackers["fasttrackpy"]
    sets = {name: load(DATA / name) for name in _SETS}
    table(
        "Mean error of F1 to F3 in Hz",
        ["recordings", *trackers],
        _rows(sets, trackers, {"clean": conditions.clean}),
    )


def run_conditions() -> None:
    """Field conditions, and hard voices from the synthesiser."""
    sets = {name: load(DATA / name) for name in _SETS}
    rivals = peers.ours, peers.burg_told
    rows = (
        [
            name,
            *(_pair([change(one) for one in utterances], rivals) for utterances in sets.values()),
        ]
        for name, change in conditions.FIELD.items()
    )
    table("Error in Hz: TVQCP / Burg told the voice", ["condition", *sets], rows)
    voices = {
        "creak, F0 40 to 80 Hz": synthetic.creak,
        "whisper": synthetic.whisper,
        "a vowel held for 2 s, with no pause": synthetic.held,
        "fast transitions, liquids and nasalisation": synthetic.sentences,
    }
    rows = ([name, _pair(make(), rivals)] for name, make in voices.items())
    table("Synthetic voices", ["voice", "TVQCP / Burg told the voice"], rows)


def errors_of(tracker: Tracker, utterance: Utterance) -> Array:
    return errors(tracker(utterance), utterance)


def _pair(utterances: list[Utterance], trackers: tuple[Tracker, ...]) -> str:
    return " / ".join(
        f"{score(each(partial(errors_of, tracker), utterances)):.1f}" for tracker in trackers
    )


def _rows(
    sets: dict[str, list[Utterance]],
    trackers: dict[str, Tracker],
    changes: dict[str, conditions.Condition],
) -> Iterator[list[Any]]:
    for condition, change in changes.items():
        for name, utterances in sets.items():
            changed = [change(one) for one in utterances]
            found = [each(partial(errors_of, tracker), changed) for tracker in trackers.values()]
            yield [name if condition == "clean" else f"{name}, {condition}", *map(score, found)]
            if condition == "clean":
                children = [
                    index for index, one in enumerate(utterances) if one.facts["voice"] == "child"
                ]
                yield [
                    f"{name}, children",
                    *(score([own[index] for index in children]) for own in found),
                ]


def _joined(words: list[Utterance]) -> Iterator[list[Any]]:
    men, children = (
        [one for one in words if one.facts["voice"] == voice] for voice in ("man", "child")
    )
    count = min(len(men), len(children)) // 12 * 12
    apart = score(each(partial(errors_of, peers.ours), men[:count] + children[:count]))
    pairs = [[man, child] for man, child in zip(men[:count], children, strict=False)]
    turns = [
        men[first : first + 12] + children[first : first + 12] for first in range(0, count, 12)
    ]
    alternating = [sum(pairs[first : first + 12], []) for first in range(0, count, 12)]
    for name, files in (
        ("one word each", pairs),
        ("12 each, in turns", turns),
        ("12 each, alternating", alternating),
    ):
        yield [name, apart, score(each(partial(errors_of, peers.ours), map(_concatenated, files)))]


def _concatenated(words: list[Utterance]) -> Utterance:
    starts = np.cumsum([0, *(len(one.samples) / one.rate for one in words[:-1])])
    return replace(
        words[0],
        samples=np.concatenate([one.samples for one in words]),
        times=np.concatenate([one.times + start for one, start in zip(words, starts, strict=True)]),
        truth=np.concatenate([one.truth for one in words], axis=1),
    )
