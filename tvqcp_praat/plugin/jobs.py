"""Requests that any running engine may answer, and who has taken each.

Praat writes such a request as PREFIX.job. An engine takes it by renaming it to PREFIX.takenN, with
the number of its process. Only one rename can succeed, so only one engine does the work.
"""

import os
import stat
import sys
from contextlib import suppress
from pathlib import Path

JOB, TAKEN = ".job", ".taken"


def waiting_jobs(folder: Path) -> list[str]:
    """The prefixes of those that Praat has finished writing."""
    paths = (folder / name for name in os.listdir(folder) if name.endswith(JOB))
    return [str(path).removesuffix(JOB) for path in paths if _is_whole(path)]


def take(prefix: str, request_file: str | None = None) -> str | None:
    """The request's new name; None if another engine was quicker."""
    taken = f"{prefix}{TAKEN}{os.getpid()}"
    with suppress(OSError):
        os.rename(request_file or prefix + JOB, taken)
        os.utime(taken)  # the time that it waited is not this engine's silence
        return taken
    return None


def taker_of(prefix: str) -> tuple[str, int] | None:
    """The taken request's name, and the process that took it."""
    folder, name = os.path.split(prefix + TAKEN)
    for found in os.listdir(folder):
        if found.startswith(name) and (number := found.removeprefix(name)).isdecimal():
            return prefix + TAKEN + number, int(number)
    return None


def is_private(folder: Path) -> bool:
    """Whoever can write a request there could have files written in the user's name."""
    if sys.platform == "win32":  # the folder lies in the user's profile, and has its rights
        return True
    status = folder.stat()
    return status.st_uid == os.getuid() and not status.st_mode & (stat.S_IWGRP | stat.S_IWOTH)


def _is_whole(path: Path) -> bool:
    with suppress(OSError):
        return path.read_bytes().replace(b"\0", b"").rstrip().endswith(b"\nend=")
    return False
