"""Real vowels of many languages whose identity is known, scored by values that cannot be right."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from shutil import copy
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas
import soundfile

import tvqcp_praat as tvqcp
from tvqcp_praat.labels.textgrid import Grid, Item, Tier, write_grid
from tvqcp_praat.tracks import DOUBTFUL, Array

from . import peers
from .report import each, table
from .truth import DATA, Tracker, Utterance

FOLDER = DATA / "known"
# The lowest and highest F1, and then F2, that any voice could have. They are for scoring only.
_LIMITS = {
    "i": (150, 650, 1550, 4000),
    "e": (220, 1100, 1250, 3500),
    "a": (420, 1500, 800, 2400),
    "o": (220, 1050, 450, 1800),
    "u": (150, 650, 400, 1800),
}
_HALF = 0.025  # seconds; each vowel is labelled this far on either side of its time


def run() -> None:
    table("`known`, % of vowels", ["score", "TVQCP", "Burg"], _rows())


def vowels() -> pandas.DataFrame:
    return pandas.read_csv(FOLDER / "vowels.csv").sort_values(["file", "time"], ignore_index=True)


def is_impossible(labels: Any, f1: Any, f2: Any) -> Array:
    low1, high1, low2, high2 = np.array([_LIMITS[label] for label in labels]).T
    return ~np.asarray((low1 <= f1) & (f1 <= high1) & (low2 <= f2) & (f2 <= high2))


def tracked(tracker: Tracker, known: pandas.DataFrame) -> tuple[Array, Array]:
    """Which vowels are impossible, and of which the track is unsure."""
    found = np.hstack(each(partial(_at_its_times, tracker), known.groupby("file")))
    return is_impossible(known["vowel"], *found[:2]), (found[2:] < DOUBTFUL).any(axis=0)


def as_corpus(known: pandas.DataFrame, folder: Path) -> None:
    """A subfolder for each speaker, with a TextGrid for each recording."""
    for (speaker, name), own in known.groupby(["speaker", "file"]):
        (folder / speaker).mkdir(exist_ok=True)
        end = soundfile.info(copy(FOLDER / f"{name}.flac", folder / speaker)).duration
        labelled = zip(own["time"], own["vowel"], strict=True)
        items = [Item(time - _HALF, time + _HALF, vowel) for time, vowel in labelled]
        grid = Grid(0, end, [Tier("phones", 0, end, items=items)])
        (folder / speaker / f"{name}.TextGrid").write_bytes(write_grid(grid))


def _at_its_times(tracker: Tracker, file: tuple[str, pandas.DataFrame]) -> Array:
    name, times = file[0], file[1]["time"].to_numpy()
    track = tracker(Utterance(name, *soundfile.read(FOLDER / f"{name}.flac"), times, times, {}))
    confidence = [np.interp(times, track.times, row) for row in track.formant_confidence[:2]]
    return np.vstack([track.at(times)[:2], confidence])


def _rows() -> Iterator[list[Any]]:
    known = vowels()
    (impossible, unsure), (burgs, _) = tracked(peers.ours, known), tracked(peers.burg, known)
    yield ["impossible in the track", 100 * impossible.mean(), 100 * burgs.mean()]
    yield [
        "impossible, though the track is sure of F1 and F2",
        100 * (impossible & ~unsure).mean(),
        "",
    ]
    yield ["the track is unsure of F1 or F2", 100 * unsure.mean(), ""]
    with TemporaryDirectory() as folder:
        as_corpus(known, Path(folder))
        together = tvqcp.measure_folder(folder)
        alone = (tvqcp.measure_folder(one, names="{speaker}/*") for one in Path(folder).iterdir())
        tables = {
            "all measured as one corpus": together,
            "each speaker alone": pandas.concat(alone),
        }
    for name, rows in tables.items():
        share = is_impossible(rows["label"], rows["F1"], rows["F2"]).mean()
        yield [f"impossible in the table, {name}", 100 * share, ""]
    yield [
        "took another peak at a second look, as one corpus",
        100 * together["second_look"].mean(),
        "",
    ]
