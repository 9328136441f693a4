"""The user's `speakers.csv`: who speaks in each file or tier, on which channel, and anything else known of them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

from ..errors import TvqcpError, listed, warn
from ..files import AUDIO_SUFFIXES, PathLike
from ..labels.label_files import LABEL_SUFFIXES
from ..tables.reading import Sheet, read_sheet

_OWN_COLUMNS = ("file", "speaker", "tier", "channel")
_SIDES = {"left": "1", "l": "1", "right": "2", "r": "2"}


@dataclass(frozen=True)
class Entry:
    tier: str  # as `name_key` gives it; empty for all of a file's tiers
    speaker: str
    channel: int | None
    facts: dict[str, str]


def name_key(name: str) -> str:
    """One key for a name however it was typed. A spreadsheet turns 007 into 7, and may put a ' in front."""
    name = " ".join(unicodedata.normalize("NFC", name).casefold().lstrip("'").split())
    return re.sub(r"^0*(\d+)([.,]0)?$", r"\1", name)


def file_key(name: str) -> str:
    name = name.replace("\\", "/").removeprefix("./")
    suffix = PurePosixPath(name).suffix
    return name_key(name.removesuffix(suffix) if suffix.lower() in (*AUDIO_SUFFIXES, *LABEL_SUFFIXES) else name)


def entry_for(entries: Sequence[Entry], tier: str, tiers_speaker: str) -> Entry | None:
    """A row may name the tier, or the speaker in the tier's name."""
    for key in (name_key(tier), name_key(tiers_speaker), ""):
        for entry in entries:
            if entry.tier == key:
                return entry
    return None


def read_speakers(path: PathLike, files: Sequence[str]) -> tuple[dict[str, list[Entry]], list[str]]:
    """Each file's entries, and the titles of the columns that join the table."""
    sheet = read_sheet(path, ("file", "speaker"))
    others = {key: title for key, title in sheet.titles.items() if key not in _OWN_COLUMNS}
    by_ending: dict[str, list[str]] = {}
    for file in files:
        for ending in _endings(file_key(file)):
            by_ending.setdefault(ending, []).append(file)
    found: dict[str, list[Entry]] = {file: [] for file in files}
    unused = []
    for line, cells in sheet.rows:
        if not cells["file"] or not cells["speaker"]:
            raise TvqcpError(f"{path}: line {line} lacks its file or its speaker; fill it in, or delete the line")
        facts = {title: cells[key] for key, title in others.items()}
        entry = Entry(name_key(cells.get("tier", "")), cells["speaker"], _channel(sheet, line, cells), facts)
        owners = _owners(file_key(cells["file"]), by_ending)
        if len(owners) > 1:
            raise TvqcpError(f"{path}: line {line} may mean {listed(owners, 3)}; write the file with its folder")
        if not owners:
            unused.append(cells["file"])
        elif any(other.tier == entry.tier and other != entry for other in found[owners[0]]):
            raise TvqcpError(f"{path}: line {line} contradicts an earlier one for {owners[0]}; give each its tier")
        else:
            found[owners[0]].append(entry)
    if missing := [file for file, entries in found.items() if not entries]:
        warn(f"{path}: it has no row for {listed(missing)}, so their speakers were guessed; add them")
    if unused and len(files) > 1:
        warn(f"{path}: no measured recording is called {listed(unused)}; check those names")
    return found, list(others.values())


def _endings(key: str) -> list[str]:
    parts = key.split("/")
    return [name_key("/".join(parts[first:])) for first in range(len(parts))]


def _owners(key: str, by_ending: dict[str, list[str]]) -> list[str]:
    """The row may give fewer folders than the file's name has, or more."""
    for place, ending in enumerate(_endings(key)):
        files = by_ending.get(ending, [])
        if exact := [file for file in files if file_key(file) == ending]:
            return exact
        if files and not place:
            return files
    return []


def _channel(sheet: Sheet, line: int, cells: dict[str, str]) -> int | None:
    cell = cells.get("channel", "")
    number = sheet.number(line, "channel", _SIDES.get(cell.lower(), cell))
    if number == number and (number < 1 or number % 1):
        raise TvqcpError(f"{sheet.name}: line {line}: there is no channel {cell}; count them from 1")
    return int(number) if number == number else None
