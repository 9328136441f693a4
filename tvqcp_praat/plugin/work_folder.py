"""Clearing up the plugin's work folder.

Praat 7 would ask the user before each deletion, so the engine does it.
"""

import os
import re
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from .jobs import JOB, TAKEN

WORK_FOLDER = "work"
_CLAIM = ".claim"
_OURS = re.compile(r"\.?(tvqcp_(menu_)?\d+)\..*")
# In seconds. A working engine touches its request at each beat, so silence means that it has ended.
_BEAT, SILENT, _STALE = 1, 6, 15
_TO_READ, _READING_SPEED = 3.0, 10e6  # seconds, and bytes a second, that Praat needs for an answer


@contextmanager
def kept_alive(request_file: str) -> Iterator[None]:
    done = threading.Event()

    def beat() -> None:
        with suppress(OSError):
            os.utime(request_file)
            while not done.wait(_BEAT):
                os.utime(request_file)

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        done.set()


def sweep(prefix: str) -> None:
    """Delete what earlier jobs left. Menu commands come one at a time, so theirs go at once."""
    own = Path(prefix)
    for name, paths in _jobs(own.parent).items():
        with suppress(OSError):
            silence = _silence(paths)
            is_running = silence < SILENT and any(map(_is_request, paths))
            was_clicked_before = "menu" in name and "menu" in own.name and not is_running
            if name != own.name and (silence > _STALE or was_clicked_before):
                _delete(paths)


def sweep_at_last(folder: Path) -> None:
    """Delete the answers that are left, once Praat has had time to read them.

    A job that is still under way, or that another Praat will clear away itself, is left alone.
    """
    if not _answers(folder):
        return
    time.sleep(_TO_READ)
    for paths in _answers(folder):
        with suppress(OSError):
            size = sum(path.stat().st_size for path in paths)
            if _silence(paths) > _TO_READ + size / _READING_SPEED - 0.1:
                _delete(paths)


def is_claimed(prefix: str) -> bool:
    """Praat 6 deletes its own files, and another script may then take their names at once."""
    return os.path.exists(prefix + _CLAIM)


def remove_inputs(prefix: str, paths: list[str]) -> None:
    """A LongSound's input is the user's own file, which does not begin with the prefix."""
    for path in paths:
        if os.path.normpath(path).startswith(os.path.normpath(prefix) + "."):
            with suppress(OSError):
                os.remove(path)


def _jobs(folder: Path) -> dict[str, list[Path]]:
    jobs: dict[str, list[Path]] = {}
    for name in os.listdir(folder) if folder.name == WORK_FOLDER else ():
        if found := _OURS.fullmatch(name):
            jobs.setdefault(found[1], []).append(folder / name)
    return jobs


def _silence(paths: list[Path]) -> float:
    return time.time() - max(path.stat().st_mtime for path in paths)


def _is_request(path: Path) -> bool:
    return path.suffix.startswith((".request", JOB, TAKEN))


def _answers(folder: Path) -> list[list[Path]]:
    jobs = _jobs(folder).items()
    unclaimed = [paths for name, paths in jobs if not is_claimed(str(folder / name))]
    return [paths for paths in unclaimed if any(path.suffix == ".status" for path in paths)]


def _delete(paths: list[Path]) -> None:
    for path in paths:
        path.unlink(missing_ok=True)
