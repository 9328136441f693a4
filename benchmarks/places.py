"""The same speech in other rooms and noises: how far its values move, and how wrong they get."""

import runpy
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import soundfile

from tvqcp_praat.errors import collected_notices
from tvqcp_praat.labels.label_files import read_labels
from tvqcp_praat.labels.spelling import Spelling
from tvqcp_praat.labels.tokens import NoMatchingLabel, find_tokens
from tvqcp_praat.tracks import Array

from . import peers, running
from .report import each, table
from .truth import DATA, MISSING_COST, Tracker, Utterance, load, score

PLACES = ("clean", "home", "cafe", "street", "far", "laptop")
TRACKERS: dict[str, Tracker] = {
    "TVQCP": peers.ours,
    "`compensate=False`": peers.uncompensated,
    "Burg": peers.burg,
}

Values = list[Array]  # F1 to F3 at each utterance's times


def run() -> None:
    sets = {"running": load(DATA / "running"), "languages": languages()}
    sets["physical"] = load(DATA / "physical")
    found = {
        (name, tracker): {place: values(TRACKERS[tracker], speech, place) for place in PLACES}
        for name, speech in sets.items()
        for tracker in TRACKERS
    }
    table("In other places", ["score", "tracker", *PLACES], _rows(sets, found))
    header = ["place", "check_formants", "doubtful, %", "gross errors", "of them unmarked"]
    table("Doubt in `running`", header, _doubt_rows(sets["running"]))


def recorded_in(place: str, speech: Sequence[Utterance]) -> list[Utterance]:
    if place == "clean":
        return list(speech)
    return [
        replace(one, samples=_recorder()(one.samples, place, n)) for n, one in enumerate(speech)
    ]


def values(tracker: Tracker, speech: Sequence[Utterance], place: str = "clean") -> Values:
    return each(partial(_at_its_times, tracker), recorded_in(place, speech))


def distances(found: Values, reference: Values) -> Values:
    """A blank on either side costs as much as in any score."""
    pairs = zip(found, reference, strict=True)
    return [np.nan_to_num(np.abs(own - other), nan=MISSING_COST) for own, other in pairs]


def errors(found: Values, speech: Sequence[Utterance]) -> Values:
    apart = distances(found, [one.truth for one in speech])
    return [
        np.where(np.isnan(one.truth), np.nan, own) for one, own in zip(speech, apart, strict=True)
    ]


def languages() -> list[Utterance]:
    """Words without a truth. Their times are the middles of the vowels of 50 ms or more."""
    words = []
    for path in sorted((DATA / "languages").glob("*.wav")):
        try:
            with collected_notices():
                vowels = find_tokens(
                    read_labels(path.with_suffix(".TextGrid")), None, "vowels", Spelling("ipa")
                )
        except NoMatchingLabel:
            vowels = []
        long_vowels = [one for one in vowels if one.end - one.start >= running.SHORTEST]
        times = np.array([(one.start + one.end) / 2 for one in long_vowels])
        unknown = np.full((3, len(times)), np.nan)
        words.append(Utterance(path.stem, *soundfile.read(path), times, unknown, {}))
    return words


@cache
def _recorder() -> Callable[[Array, str, int], Array]:
    """The places are defined beside the truth sets, with the rooms and noises that they use."""
    return runpy.run_path(str(DATA.parent / "tools" / "places.py"))["recorded"]


def _at_its_times(tracker: Tracker, utterance: Utterance) -> Array:
    return tracker(utterance).at(utterance.times)[:3]


def _rows(
    sets: dict[str, list[Utterance]], found: dict[Any, dict[str, Values]]
) -> Iterator[list[Any]]:
    def drift(own: Values, clean: Values, _: Any) -> float:
        return score(distances(own, clean))

    def f1_shift(own: Values, clean: Values, _: Any) -> float:
        return float(np.nanmedian(np.hstack(own)[0] - np.hstack(clean)[0]))

    def gross_errors(own: Values, _: Any, speech: list[Utterance]) -> str:
        return f"{running.gross_errors(errors(own, speech)):.2f}"

    def error(own: Values, _: Any, speech: list[Utterance]) -> float:
        return score(errors(own, speech))

    for name, title, measure in (
        ("running", "drift in Hz", drift),
        ("running", "gross errors in %", gross_errors),
        ("running", "median shift of F1 in Hz", f1_shift),
        ("languages", "drift in Hz", drift),
        ("physical", "error in Hz", error),
    ):
        for tracker in TRACKERS:
            own = found[name, tracker]
            cells = [measure(own[place], own["clean"], sets[name]) for place in PLACES]
            yield [f"`{name}`, {title}", tracker, *cells]


def _doubt_rows(sentences: list[Utterance]) -> Iterator[list[Any]]:
    for place in PLACES[:2]:
        with TemporaryDirectory() as folder:
            for one in recorded_in(place, sentences):
                soundfile.write(Path(folder, f"{one.name}.wav"), one.samples, one.rate, "FLOAT")
            for check_formants in (3, 2):
                doubtful, gross = running.doubt(check_formants, Path(folder))
                yield [
                    place,
                    check_formants,
                    100 * doubtful.mean(),
                    gross.sum(),
                    gross[~doubtful].sum(),
                ]
