"""A label file of any kind as a Grid, and the one that belongs to a recording."""

import os
from contextlib import suppress
from pathlib import Path

from ..errors import TvqcpError, collected_notices, inform, naming, warn
from ..files import AUDIO_SUFFIXES, PathLike, existing_file, read_bytes
from ..praat_files import object_class
from .aligner_tables import ALIGNER_SUFFIXES, is_aligner_table, read_aligner_table
from .elan import LARGEST_FILE, is_elan, read_elan
from .endings import without_shared_ending
from .lab_files import read_lab
from .textgrid import Grid, read_grid
from .tier_names import clean
from .tiers import has_phones

LABEL_SUFFIXES = (".textgrid", ".eaf", ".phn", ".lab")  # the first wins where there are several


def read_labels(
    path: PathLike,
    sr: float | None = None,
    duration: float | None = None,
    recording: str | None = None,
) -> Grid:
    """The recording's sampling rate, length and name settle what some formats leave open."""
    suffix, head = Path(path).suffix.lower(), read_bytes(path, 4000)
    is_eaf = suffix == ".eaf" or is_elan(head)
    with naming(path):
        if is_eaf and os.path.getsize(path) > LARGEST_FILE:
            raise TvqcpError(
                f"it is over {LARGEST_FILE // 10**6} MB; "
                "export the tiers that you need as a TextGrid"
            )
        content = read_bytes(path)
        if object_class(content) or (suffix == ".textgrid" and not is_eaf):
            return read_grid(str(path), content)
        if is_eaf:
            return read_elan(str(path), content, recording or Path(path).stem + ".*")
        if suffix in ALIGNER_SUFFIXES:
            return read_aligner_table(path, content)
        return read_lab(Path(path), content, sr, duration)


def is_label_file(path: Path) -> bool:
    suffix = path.suffix.lower()
    return suffix in LABEL_SUFFIXES or (suffix in ALIGNER_SUFFIXES and is_aligner_table(path))


def labels_beside(recording: PathLike) -> Path:
    path = existing_file(recording)
    stem, neighbours = _stem(path), sorted(path.parent.iterdir())
    if namesakes := [one for one in neighbours if _stem(one) == stem and is_label_file(one)]:
        return best_labels(namesakes)
    label_files = list(filter(is_label_file, neighbours))
    recordings = {_stem(one) for one in neighbours if one.suffix.lower() in AUDIO_SUFFIXES}
    owners = without_shared_ending({stem, *recordings}, set(map(_stem, label_files)))
    if longer := [one for one in label_files if owners.get(_stem(one)) == stem]:
        best = best_labels(longer)
        inform(
            f"{path}: its labels were taken from {best.name}; name another file to override that"
        )
        return best
    raise TvqcpError(
        f"{path}: no TextGrid of the same name lies beside it; "
        "give the label file, or use --find one or all"
    )


def best_labels(paths: list[Path]) -> Path:
    """Of one recording's label files. An alignment wins over its transcript."""
    order = (*LABEL_SUFFIXES, *ALIGNER_SUFFIXES)
    paths = sorted(paths, key=lambda path: order.index(path.suffix.lower()))
    aligned = list(filter(_is_alignment, paths)) if len(paths) > 1 else []
    if len({path.parent for path in aligned}) > 1:
        warn(
            f"{aligned[0]}: it was used, though {aligned[-1]} also fits; "
            "to choose, name the labels' folder too"
        )
    # In one folder, a TextGrid is the user's own choice even if its tiers have unusual names.
    is_choice = len({path.parent for path in paths}) == 1 and paths[0].suffix.lower() == ".textgrid"
    return paths[0] if is_choice or not aligned else aligned[0]


def _is_alignment(path: Path) -> bool:
    with suppress(TvqcpError), collected_notices():
        return has_phones(read_labels(path))
    return False


def _stem(path: Path) -> str:
    return clean(path.stem).casefold()
