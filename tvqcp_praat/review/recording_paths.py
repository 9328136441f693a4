"""Where a table's recordings are now."""

import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..errors import TvqcpError, collected_notices
from ..files import AUDIO_SUFFIXES, files_under, printable
from ..labels.label_files import labels_beside
from ..speakers.names import file_key
from ..vowels.settings_file import update_settings


class Moved(TvqcpError):
    """The user must say where the recordings are."""


class RecordingPaths:
    def __init__(self, table: Path, recorded: dict[str, Any], files: list[str]) -> None:
        self.table, self.files = table, files
        self.entries = {file_key(file): dict(entry) for file, entry in recorded.items()}

    def entry(self, file: str) -> dict[str, Any]:
        return self.entries.setdefault(file_key(file), {})

    def source(self, file: str) -> Path:
        """What was measured: the recording, or a track file."""
        named = self.table.parent / self.entry(file).get("source", "")
        return named if os.path.isfile(named) else self.recording(file)

    def recording(self, file: str) -> Path:
        """A table made from a track, or without its settings file, has only the name to go by."""
        named = self.table.parent / self.entry(file).get("source", f"{file}.wav")
        for path in (named, *(named.with_suffix(suffix) for suffix in sorted(AUDIO_SUFFIXES))):
            if path.suffix.lower() in AUDIO_SUFFIXES and os.path.isfile(path):
                return path
        raise Moved(f"the recording of {file} is not at {printable(os.path.abspath(named))}")

    def grid(self, file: str) -> Path | None:
        path = self.table.parent / (self.entry(file).get("grid") or "")
        with suppress(TvqcpError):
            return path if os.path.isfile(path) else labels_beside(self.recording(file))
        return None

    def look_in(self, text: str) -> None:
        """Finds each recording by its name under this folder, and remembers where it is."""
        folder = Path(os.path.expanduser(text.strip().strip("\"'")))
        folder = folder.parent if os.path.isfile(folder) else folder
        if not text.strip() or not os.path.isdir(folder):
            raise TvqcpError(
                f"{text}: there is no such folder; "
                "give the whole path of the one with the recordings"
            )
        by_ending: dict[str, list[Path]] = {}
        with collected_notices():
            files = files_under(folder)
        for path in (path.absolute() for path in files if path.suffix.lower() in AUDIO_SUFFIXES):
            for first in range(1, len(path.parts)):
                ending = printable("/".join(path.parts[first:]))
                by_ending.setdefault(file_key(ending), []).append(path)
        matches = {file: by_ending.get(file_key(file), []) for file in self.files}
        found = {file: paths[0] for file, paths in matches.items() if len(paths) == 1}
        if not found:
            raise TvqcpError(
                f"{folder}: no single recording there is called {self.files[0]}; "
                "choose another folder"
            )
        for file, path in found.items():
            self.entry(file)["source"] = str(path)
        with suppress(TvqcpError):  # it would only have to be asked again
            update_settings(self.table, recordings={file: self.entry(file) for file in self.files})
