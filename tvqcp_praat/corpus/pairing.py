"""Finding a folder's files of one kind, and the file of another kind that belongs to each."""

import os
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..errors import TvqcpError, inform, warn
from ..files import PathLike, files_under, own_folders
from ..labels.endings import without_shared_ending
from ..labels.label_files import LABEL_SUFFIXES, is_label_file, links_of, stem_of

Key = tuple[str, ...]


@dataclass
class Pairing:
    # Each pair has both sides' files of one name. The nearest partners come first.
    pairs: list[tuple[list[Path], list[Path]]]
    unpaired: list[Path]


def files_of_kind(
    folder: PathLike, suffixes: Collection[str], kind: str, among: list[Path] | None = None
) -> list[Path]:
    if not Path(folder).is_dir():
        raise TvqcpError(f"{folder}: there is no such folder; check its name")
    paths = files_under(folder) if among is None else among
    found = [path for path in paths if path.suffix.lower() in suffixes]
    if not found:
        endings = " ".join(sorted(suffixes))
        raise TvqcpError(f"{folder}: it holds no {kind} ({endings}); choose another folder")
    return found


def by_name(paths: Sequence[Path], folder: PathLike) -> dict[Key, list[Path]]:
    """Keyed by the path within the folder, whatever the extension, letter case and Unicode form."""
    groups: dict[Key, list[Path]] = {}
    for path in paths:
        name = path.relative_to(folder).with_suffix("").as_posix()
        folded = unicodedata.normalize("NFC", name).casefold()
        groups.setdefault(tuple(folded.split("/")), []).append(path)
    return groups


def label_files_in(folder: PathLike, among: list[Path] | None = None) -> list[Path]:
    files = files_under(folder) if among is None and Path(folder).is_dir() else among or []
    found = list(filter(is_label_file, files))
    return found or files_of_kind(folder, LABEL_SUFFIXES, "label files", files)


def by_recordings_name(
    labels: dict[Key, list[Path]], recordings: Collection[Key]
) -> dict[Key, list[Path]]:
    """Label files such as `s01_aligned` go by the name of their recording."""
    by_stem = {stem: keys for (stem,), keys in _grouped(recordings, lambda key: key[-1:]).items()}
    owners = without_shared_ending(by_stem, {key[-1] for key in labels})
    owned = (key for key in labels if key[-1] in owners)
    guessed = (key for key in owned if (*key[:-1], owners[key[-1]]) not in labels)
    if example := next((labels[key][0] for key in guessed), None):
        inform(
            f"label files were paired without the ending of their names, as {example} was; "
            "rename them to override that"
        )
    renamed: dict[Key, list[Path]] = {}
    for key, paths in labels.items():
        key = (*key[:-1], owners.get(key[-1], key[-1]))
        for path in paths:
            own = key if key[-1] in by_stem else _by_link(path, key, by_stem)
            renamed.setdefault(own, []).append(path)
    return renamed


def _by_link(path: Path, key: Key, recordings: dict[str, list[Key]]) -> Key:
    """An .eaf that has no recording's name goes with the one that it links."""
    for link in links_of(path):
        namesakes = recordings.get(stem_of(link), [])
        folder = os.path.normpath(Path(*key[:-1], os.path.relpath(link.parent, path.parent)))
        places = [(*Path(folder.casefold()).parts, stem_of(link)), (*key[:-1], stem_of(link))]
        fitting = namesakes if len(namesakes) == 1 else [one for one in places if one in namesakes]
        if fitting:
            inform(f"{path}: paired with the recording that it links; rename it to override that")
            return fitting[0]
    return key


def pair_by_name(first: dict[Key, list[Path]], second: dict[Key, list[Path]]) -> Pairing:
    """Files pair in one folder or in parallel trees, never across two speakers' folders."""
    tops = {key[0] if len(key) > 1 else "" for key in first}
    # If one tree holds all of the first kind and none of the second, its name and its sibling's
    # need not be known.
    apart = len(tops) == 1 and "" not in tops and not any(key[0] in tops for key in second)

    def plain(key: Key) -> Key:
        return (*own_folders(key[int(apart) : -1]), key[-1])

    partners = {key: [key] if key in second else [] for key in first}
    places, names = _grouped(first, plain), _grouped(first, lambda key: key[-1:])
    strays = [key for key in second if key not in first]
    namesakes = Counter(key[-1] for key in strays)
    for key in strays:
        # Files in one flat folder may belong to any subfolder, if their names leave no doubt.
        is_flat = len(plain(key)) == 1 and namesakes[key[-1]] == 1
        owners = places.get(plain(key)) or (names.get(key[-1:], []) if is_flat else [])
        if len(owners) == 1:
            partners[owners[0]].append(key)
    taken = {key for keys in partners.values() for key in keys}
    unpaired = [path for key, paths in first.items() if not partners[key] for path in paths]
    unpaired += [path for key, paths in second.items() if key not in taken for path in paths]
    partnered = {key: keys for key, keys in partners.items() if keys}
    if across := [(key, keys[-1]) for key, keys in partnered.items() if keys[-1] != key]:
        key, partner = across[0]
        is_unsure = apart and own_folders([key[0]]) and own_folders(partner[:-1][:1])
        tell = warn if is_unsure else inform
        tell(
            f"files were paired across parallel folders, as {first[key][0]} with "
            f"{second[partner][0]}; to choose the labels' folder, name it too"
        )
    pairs = []
    for key, keys in partnered.items():
        pairs.append((first[key], [path for one in keys for path in second[one]]))
    return Pairing(pairs, unpaired)


def _grouped(keys: Collection[Key], plain: Callable[[Key], Key]) -> dict[Key, list[Key]]:
    groups: dict[Key, list[Key]] = {}
    for key in keys:
        groups.setdefault(plain(key), []).append(key)
    return groups
