"""Recordings with known formants, and the score on them."""

import csv
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile

from tvqcp_praat import Track
from tvqcp_praat.tracks import Array

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
MISSING_COST = 500.0
GROSS = 300.0


@dataclass(frozen=True)
class Utterance:
    name: str
    samples: Array
    rate: int
    times: Array
    truth: Array  # (3, n_times); NaN where unmeasured
    facts: dict[str, str]  # voice, f0, phonation ...; never shown to our tracker
    closures: Array | None = None  # to use in place of those that are found


Tracker = Callable[[Utterance], Track]


def load(folder: Path) -> list[Utterance]:
    """A folder of NAME.wav, index.csv (file, voice, ...) and truth.csv (file, time, F1 to F3)."""
    if not (folder / "truth.csv").is_file():
        raise SystemExit(
            f"{folder}: there is no truth.csv here; see docs/benchmarks.md for the layout"
        )
    rows = defaultdict(list)
    with open(folder / "truth.csv", encoding="utf-8-sig") as stream:
        for row in csv.DictReader(stream):
            rows[row["file"]].append(
                [float(row[key] or "nan") for key in ("time", "F1", "F2", "F3")]
            )
    utterances = []
    with open(folder / "index.csv", encoding="utf-8-sig") as stream:
        for facts in csv.DictReader(stream):
            samples, rate = soundfile.read(folder / f"{facts['file']}.wav")
            table = np.array(rows[facts["file"]]).T
            utterances.append(Utterance(facts["file"], samples, rate, table[0], table[1:], facts))
    return utterances


def errors(track: Track, utterance: Utterance, offset: float = 0.0) -> Array:
    """Absolute errors in Hz, shaped like the truth."""
    estimates = np.full(utterance.truth.shape, np.nan)
    estimates[: track.n_formants] = track.at(utterance.times + offset)[:3]
    error = np.nan_to_num(np.abs(estimates - utterance.truth), nan=MISSING_COST)
    return np.where(np.isnan(utterance.truth), np.nan, error)


def score(found: Sequence[Array]) -> float:
    """The mean over F1, F2 and F3 of each one's mean error."""
    return float(np.nanmean(np.concatenate(found, axis=1), axis=1).mean())


def detected(error: Array, truth: Array) -> Array:
    """The paper counts a formant as detected within 30 % and 300 Hz."""
    return (error < GROSS) & (error < 0.3 * truth)
