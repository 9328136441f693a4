"""An engine that stays between a script's calls. Its arguments are a folder and Praat's PID.

Starting Python is nearly all that a short call costs. This process opens no port. It watches the
plugin's own folder for jobs, and ends when its Praat does, when it has been idle for a while, or
when the package or the plugin has changed.
"""

import os
import signal
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

from ..processes import process_of, when_one_ends
from .jobs import is_private, take, waiting_jobs
from .work_folder import sweep, sweep_at_last

_IDLE = 20.0  # seconds
_QUICK, _SLOW, _ALERT = 0.001, 0.008, 1.0  # seconds between looks, and how long they stay quick
_SWEEPING = 2.0  # seconds between sweeps
_TO_FINISH = 6.0  # seconds after Praat's end; another Praat's job is then taken over by its caller


def stay(folder: Path, praat: int) -> None:
    signal.signal(signal.SIGINT, signal.default_int_handler)  # Cancel relies on it
    has_ended = threading.Event()

    def end() -> None:
        has_ended.set()
        time.sleep(_TO_FINISH)
        os._exit(1)

    when_one_ends([process_of(praat)], end)
    with suppress(OSError):  # the plugin was removed
        _answer_jobs(folder, has_ended)
        sweep_at_last(folder)


def _answer_jobs(folder: Path, has_ended: threading.Event) -> None:
    package = Path(__file__).parents[1]
    files = [*package.rglob("*.py"), *package.rglob("*.npz"), folder.parent / "installed.json"]
    watched = [*map(str, files), sys.executable]
    as_started = _stamps(watched)
    busy_at, swept_at = time.monotonic(), 0.0
    while not has_ended.is_set() and time.monotonic() - busy_at < _IDLE:
        for prefix in waiting_jobs(folder):
            if _stamps(watched) != as_started or not is_private(folder):
                return
            if request_file := take(prefix):
                from .protocol import serve

                if "menu" in Path(prefix).name or time.monotonic() - swept_at > _SWEEPING:
                    sweep(prefix)
                    swept_at = time.monotonic()
                if not serve(prefix, request_file):
                    return
                busy_at = time.monotonic()
        time.sleep(_QUICK if time.monotonic() - busy_at < _ALERT else _SLOW)


def _stamps(paths: list[str]) -> list[object] | None:
    with suppress(OSError):
        return [(status.st_mtime_ns, status.st_size) for status in map(os.stat, paths)]
    return None


if __name__ == "__main__":
    stay(Path(sys.argv[1]), int(sys.argv[2]))
