"""What an earlier run finished, so that the same command redoes only what is missing or changed."""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Collection
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from ..engine.compensator.network import weights_name
from ..errors import TvqcpError
from ..files import write_bytes

_LIBRARIES = ("numpy", "praat-parselmouth", "soxr", "soundfile", "av")  # those that shape a result


@cache
def code_fingerprint() -> str:
    """Of the code, the weights and the libraries. The version misses changes between releases."""
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parents[1].rglob("*.py"), key=Path.as_posix):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    digest.update(weights_name().encode())
    for name in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            digest.update(metadata.version(name).encode())
    return digest.hexdigest()


def job_key(options: Any, *inputs: Path) -> str:
    """Inputs count as changed when their size or time stamps have."""
    stamps = []
    for path in inputs:
        with suppress(OSError):  # the job itself reports an unreadable file
            status = path.stat()
            times = status.st_mtime_ns, status.st_ctime_ns
            stamps.append((os.path.realpath(path), status.st_size, *times))
    description = json.dumps([code_fingerprint(), options, stamps], default=str)
    return hashlib.sha256(description.encode()).hexdigest()[:32]


class Records:
    """One JSON file for each finished job. They only save time, so any of them may vanish."""

    def __init__(self, folder: Path | None) -> None:
        self.folder = folder

    def get(self, key: str) -> Any:
        with suppress(OSError, ValueError):
            return self.folder and json.loads((self.folder / f"{key}.json").read_bytes())
        return None

    def put(self, key: str, record: Any) -> None:
        if self.folder:
            with suppress(TvqcpError):
                write_bytes(self.folder / f"{key}.json", json.dumps(record).encode())

    def keep_only(self, keys: Collection[str]) -> None:
        if self.folder is None:
            return
        with suppress(OSError):
            for path in [*self.folder.glob("*.json"), *self.folder.glob(".*.part")]:
                if path.stem not in keys:
                    path.unlink(missing_ok=True)
