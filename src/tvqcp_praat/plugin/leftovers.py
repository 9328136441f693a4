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
_OURS = re.compile(r"\.?(tvqcp_(menu_)?\d+)\..*")
# In seconds. A working engine touches its request at each beat, so silence means that it has ended.
_BEAT, SILENT, _STALE = 1, 6, 15
_TO_READ, _READING_SPEED = 1.5, 10e6  # seconds, and bytes a second, that Praat needs for an answer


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
    """Delete the answers that are left, once Praat has had time to read them."""
    answered = [paths for paths in _jobs(folder).values() if any(map(_is_engines, paths))]
    time.sleep(_TO_READ if answered else 0)
    for paths in answered:
        with suppress(OSError):
            size = sum(path.stat().st_size for path in paths)
            if _silence(paths) > _TO_READ + size / _READING_SPEED - 0.1:
                _delete(paths)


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


def _is_engines(path: Path) -> bool:
    return path.suffix.startswith((".status", ".part", TAKEN))


def _delete(paths: list[Path]) -> None:
    for path in paths:
        path.unlink(missing_ok=True)
