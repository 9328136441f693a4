"""The paper's scores on a user's own copy of the VTR corpus (Deng and others 2006).

The corpus has a `.fb` of corrected formants for each TIMIT sentence, but not the sound. Each `.fb`
needs TIMIT's `.wav` and `.phn` of the same name beside it.
"""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import soundfile

import tvqcp_praat as tvqcp
from tvqcp_praat.labels.label_files import read_labels

from . import peers
from .accuracy import errors_of
from .report import each, table
from .truth import Tracker, Utterance, detected

_CLASSES = {
    "vowels": "iy ih eh ae aa ah ao uh uw ux er ax ix axr ax-h",
    "diphthongs": "ey aw ay oy ow",
    "semivowels": "l r w y el",
}
_TRACKERS: dict[str, Tracker] = {
    "TVQCP": peers.ours,
    "`compensate=False`": peers.uncompensated,
    '`preset="paper"`': partial(peers.ours, preset="paper"),
    "Burg, told the voice": peers.burg_told,
}


def run(folder: Path) -> None:
    paths = sorted(path for path in folder.rglob("*") if path.suffix.lower() == ".fb")
    if not paths:
        raise SystemExit(f"{folder}: there is no .fb file under it; give the VTR corpus's folder")
    tested = [path for path in paths if "test" in map(str.lower, path.relative_to(folder).parts)]
    print(
        f"{len(tested or paths)} sentences"
        + (" of the test set, as in the paper" if tested else "")
    )
    try:
        sentences, phones = zip(*map(_sentence, tested or paths), strict=True)
    except (tvqcp.TvqcpError, soundfile.SoundFileError) as error:
        raise SystemExit(str(error)) from None
    scores = [f"{name} F{n}" for name in ("FEE in Hz,", "FDR in %,") for n in (1, 2, 3)]
    table("VTR", ["phones", "tracker", *scores], _rows(sentences, np.concatenate(phones)))


def _sentence(path: Path) -> tuple[Utterance, Any]:
    """With the phone at each of its frames."""
    samples, rate = soundfile.read(_beside(path, ".wav"))
    truth = tvqcp.read(path, start=0, time_step=0.01)
    phones = np.full(len(truth.times), "", object)
    for phone in read_labels(_beside(path, ".phn"), rate).tiers[0].items:
        phones[(truth.times >= phone.start) & (truth.times < phone.end)] = phone.text
    voice = (
        "woman" if path.parent.name.lower().startswith("f") else "man"
    )  # as TIMIT names speakers
    values = truth.frequencies[:3]
    return Utterance(path.stem, samples, rate, truth.times, values, {"voice": voice}), phones


def _beside(path: Path, suffix: str) -> Path:
    for other in path.parent.iterdir():
        if other.name.lower() == path.stem.lower() + suffix:
            return other
    raise SystemExit(f"{path}: no {suffix} of its name lies beside it; copy that from TIMIT")


def _rows(sentences: tuple[Utterance, ...], phones: Any) -> Iterator[list[Any]]:
    truth = np.hstack([one.truth for one in sentences])
    found = {
        name: np.hstack(each(partial(errors_of, one), sentences)) for name, one in _TRACKERS.items()
    }
    for title, members in ({"all three": " ".join(_CLASSES.values())} | _CLASSES).items():
        frames = np.isin(phones, members.split())
        for name, errors in found.items() if frames.any() else ():
            error = np.nanmean(errors[:, frames], axis=1)
            detection = 100 * detected(errors[:, frames], truth[:, frames]).mean(axis=1)
            yield [title, name, *error.tolist(), *detection.tolist()]
