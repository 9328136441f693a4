"""Running speech, which is scored only by its gross errors, since its labels are a model's."""

import io
import subprocess
import sys
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas

from tvqcp_praat.tracks import Array

from . import conditions, peers
from .accuracy import errors_of
from .report import each, table
from .truth import DATA, GROSS, Tracker, Utterance, load

FOLDER = DATA / "running"
_FORMANTS = ["F1", "F2", "F3"]
SHORTEST = 0.05 - 1e-6


def run() -> None:
    sentences = load(FOLDER)
    trackers = {name: tracker for name, tracker in peers.TRACKERS.items() if name != "fasttrackpy"}
    trackers["TVQCP, told the voice"] = peers.ours_told
    table("Gross errors in %", ["speakers", *trackers], _by_group(sentences, trackers))
    header = ["check_formants", "vowels", "doubtful, %", "gross errors in doubtful vowels"]
    table(
        "`tvqcp measure running --labels vowels`: vowels of 50 ms or more",
        header,
        map(_doubt_row, (3, 2)),
    )


def run_conditions() -> None:
    sentences = load(FOLDER)
    changes = {"white noise at 15 dB": partial(conditions.white, decibels=15), **conditions.FIELD}
    rows = (
        [
            name,
            *(
                f"{gross_errors(_errors(t, map(change, sentences))):.2f}"
                for t in (peers.ours, peers.burg_told)
            ),
        ]
        for name, change in changes.items()
    )
    table("Gross errors in %", ["condition", "TVQCP", "Burg, told the voice"], rows)


def gross_errors(found: Sequence[Array]) -> float:
    """The percentage of labelled values that are missed by over 300 Hz, or left blank."""
    errors = np.concatenate(found, axis=1)
    return 100 * float((errors[~np.isnan(errors)] > GROSS).mean())


def doubt(check_formants: int, recordings: Path = FOLDER) -> tuple[Array, Array]:
    """From the command itself: whether each vowel is doubtful, and its gross errors."""
    options = ["--labels", "vowels", "--check-formants", str(check_formants)]
    command = [
        sys.executable,
        "-m",
        "tvqcp_praat",
        "measure",
        str(recordings),
        str(FOLDER),
        *options,
    ]
    vowels = pandas.read_csv(
        io.BytesIO(subprocess.run(command, capture_output=True, check=True).stdout)
    )
    vowels = vowels[vowels["duration"] >= SHORTEST].sort_values("time")
    truth = pandas.read_csv(FOLDER / "truth.csv").query("point == 0.5").sort_values("time")
    labels = pandas.merge_asof(
        vowels[["file", "time"]], truth, on="time", by="file", tolerance=0.002, direction="nearest"
    )
    errors = np.abs(vowels[_FORMANTS].fillna(0).to_numpy() - labels[_FORMANTS].to_numpy())
    return vowels["doubtful"].to_numpy(), (errors[:, :check_formants] > GROSS).sum(axis=1)


def _doubt_row(check_formants: int) -> list[Any]:
    doubtful, gross = doubt(check_formants)
    caught = f"{gross[doubtful].sum()} of {gross.sum()}"
    return [check_formants, len(doubtful), 100 * doubtful.mean(), caught]


def _errors(tracker: Tracker, sentences: Any) -> list[Array]:
    return each(partial(errors_of, tracker), sentences)


def _by_group(sentences: list[Utterance], trackers: dict[str, Tracker]) -> Iterator[list[Any]]:
    found = [_errors(tracker, sentences) for tracker in trackers.values()]
    speakers, voices = (
        np.array([one.facts[fact] for one in sentences]) for fact in ("speaker", "voice")
    )
    tuned = np.isin(speakers, np.unique(speakers)[::2])
    groups = {"all": tuned | ~tuned, "the half tuned on": tuned, "the other half": ~tuned}
    for name, members in (groups | {voice: voices == voice for voice in peers.CEILINGS}).items():
        yield [
            name,
            *(f"{gross_errors([own[i] for i in np.flatnonzero(members)]):.2f}" for own in found),
        ]
