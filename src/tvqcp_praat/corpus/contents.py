"""What a corpus holds: each recording with its labels and its speaker, and the alphabet of them all."""

from __future__ import annotations

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from ..errors import TvqcpError, collected_notices, listed, warn
from ..files import AUDIO_SUFFIXES, PathLike, existing_file, files_under, holds_audio, printable
from ..labels.alphabets import settle_alphabet
from ..labels.label_files import LABEL_SUFFIXES, labels_beside, read_labels
from ..labels.tiers import has_phones
from ..labels.tokens import count_labels
from ..speakers.lists import read_speakers
from ..speakers.paths import Template, speakers_by_name
from ..vowels.plan import Plan
from ..vowels.sources import Origin
from .pairing import by_name, files_of_kind, pair_by_name

_SURVEYED = 300  # label files, spread over the corpus, that decide its alphabet


@dataclass(frozen=True)
class Member:
    source: Path
    grid: Path | None
    origin: Origin


class Contents:
    """`source` is a folder, or one recording or track."""

    def __init__(self, source: PathLike, grids: PathLike | None, finds: bool) -> None:
        self.source, self.is_folder = Path(source), Path(source).is_dir()
        self.failures: list[str] = []
        self.inputs: list[Path] = []
        self.speakers_by = "files"
        if grids and finds:
            raise TvqcpError(f"{grids}: find works without labels; leave one of them out")
        pairs = self._in_folder(grids, finds) if self.is_folder else [self._alone(grids, finds)]
        root = self.source if self.is_folder else self.source.parent
        names = [printable(path.relative_to(root).with_suffix("").as_posix()) for path, _ in pairs]
        self.members = [
            Member(*pair, Origin(name, name, self.is_folder)) for pair, name in zip(pairs, names, strict=True)
        ]

    def name_speakers(self, pattern: str | None, names: str | None, speakers: PathLike | None) -> None:
        files = [member.origin.file for member in self.members]
        guesses, self.speakers_by = speakers_by_name(files, pattern)
        template = Template(names) if names else None
        entries, titles = read_speakers(speakers, files) if speakers else ({}, [])
        self.speakers_by = "--names" if template and "speaker" in template.fields else self.speakers_by
        self.speakers_by = str(speakers) if speakers else self.speakers_by
        members = []
        for member, guess in zip(self.members, guesses, strict=True):
            fields = template.read(printable(member.source.absolute().with_suffix("").as_posix())) if template else {}
            if fields is None:
                self.failures.append(f"{member.source}: its name does not fit {names}; rename it, or change --names")
                continue
            speaker, label = fields.pop("speaker", guess), fields.pop("label", "")
            facts = fields | ({"label": label} if label and member.grid else {}) | dict.fromkeys(titles, "")
            known = {"speaker": speaker, "entries": entries.get(member.origin.file, []), "facts": facts, "label": label}
            members.append(replace(member, origin=replace(member.origin, **known)))  # type: ignore[arg-type]
        self.members = members

    def alphabet(self, plan: Plan) -> str:
        counts: Counter[str] = Counter()
        for member in self.members[:: len(self.members) // _SURVEYED + 1]:
            with suppress(TvqcpError), collected_notices():  # its own job tells what is wrong with it
                counts += count_labels(read_labels(member.grid or ""), plan.tier)
        return settle_alphabet(counts, plan.alphabet, self.source)

    def _alone(self, grid: PathLike | None, finds: bool) -> tuple[Path, Path | None]:
        labels = None if finds else Path(grid) if grid else labels_beside(existing_file(self.source))
        self.inputs = [self.source, labels or self.source]
        return self.source, labels

    def _in_folder(self, grids: PathLike | None, finds: bool) -> list[tuple[Path, Path | None]]:
        files = files_under(self.source)
        recordings = self.inputs = files_of_kind(self.source, AUDIO_SUFFIXES, "recordings", files)
        known = {*AUDIO_SUFFIXES, *LABEL_SUFFIXES}
        if odd := [str(path) for path in files if path.suffix.lower() not in known and holds_audio(path)]:
            warn(f"left out, since their extensions are not those of recordings: {listed(odd)}; rename them")
        groups = by_name(recordings, self.source)
        if finds:
            return [(paths[0], None) for paths in groups.values() if self._is_single(paths)]
        if not grids and not any(path.suffix.lower() in LABEL_SUFFIXES for path in files):
            raise TvqcpError(f"{self.source}: it holds no TextGrids; name their folder too, or use --find one or all")
        labels = files_of_kind(grids or self.source, LABEL_SUFFIXES, "label files", None if grids else files)
        self.inputs = recordings + labels
        pairing = pair_by_name(groups, by_name(labels, grids or self.source))
        if not pairing.pairs:
            raise TvqcpError(
                f"{self.source}: no recording has labels of the same name; pair talk.wav with talk.TextGrid"
            )
        for path in pairing.unpaired:
            lacking = "labels have" if path.suffix.lower() in AUDIO_SUFFIXES else "recording has"
            warn(f"{path}: unpaired, so left out: no {lacking} its name")
        return [(paths[0], _best_labels(found)) for paths, found in pairing.pairs if self._is_single(paths)]

    def _is_single(self, paths: list[Path]) -> bool:
        if len(paths) > 1:
            self.failures.append(f"{paths[0]}: {paths[1].name} has the same name; keep one of them in the folder")
        return len(paths) == 1


def _best_labels(paths: list[Path]) -> Path:
    """An alignment wins over the transcript that it was made from."""
    paths = sorted(paths, key=lambda path: LABEL_SUFFIXES.index(path.suffix.lower()))
    if len({path.parent for path in paths}) == 1:
        return paths[0]
    aligned = []
    for path in paths:
        with suppress(TvqcpError), collected_notices():
            aligned += [path] * has_phones(read_labels(path))
    if len({path.parent for path in aligned}) > 1:
        warn(f"{aligned[0]}: it was used, though {aligned[-1]} also fits; to choose, name the labels' folder too")
    return (aligned or paths)[0]
