"""What Praat starts, and waits for, when no running engine has answered at once.

A PREFIX.request is answered right here. For a PREFIX.job, an engine is started that stays for the
next call. If the engine that took the job dies or falls silent, it too is answered here.
"""

import _thread
import glob
import os
import signal
import time
from contextlib import suppress
from pathlib import Path

import psutil

from ..processes import callers, is_alive, process_of, start_apart, when_one_ends
from .jobs import JOB, is_private, take, taker_of
from .work_folder import SILENT, remove_inputs, sweep

_TO_START = 10.0  # seconds for a new engine to take a job


def see_through(prefix: str) -> None:
    signal.signal(signal.SIGINT, signal.default_int_handler)  # whatever Praat passed down
    chain = callers()
    when_one_ends([*chain], _thread.interrupt_main)
    request_file: str | None = f"{prefix}.request"
    try:
        if not os.path.exists(f"{prefix}.request"):
            request_file = _left_to_us(prefix, chain[-1].pid if chain else 0)
        if request_file:
            from .protocol import serve

            sweep(prefix)
            serve(prefix, request_file)
    except KeyboardInterrupt:
        _stop_work_on(prefix)
    if not all(map(is_alive, chain)):  # nobody will read the answer
        remove_inputs(prefix, glob.glob(f"{glob.escape(prefix)}.*"))


def _left_to_us(prefix: str, praat: int) -> str | None:
    """Waits for the answer. Gives the request if no engine will answer it."""
    folder, engine = Path(prefix).parent, None
    began = seen_at = time.monotonic()
    while not os.path.exists(f"{prefix}.status"):
        now, taker = time.monotonic(), taker_of(prefix)
        if taker and _has_given_up(*taker) and (taken := take(prefix, taker[0])):
            return None if os.path.exists(f"{prefix}.status") else taken
        if taker:
            seen_at = now
        elif os.path.exists(prefix + JOB):
            if engine is None and is_private(folder):
                with suppress(OSError):
                    engine = start_apart(f"{__package__}.resident", str(folder), str(praat))
            is_coming = engine and engine.poll() is None and now - began < _TO_START
            if not is_coming and (taken := take(prefix)):
                return taken
        if now - seen_at > 2 * _TO_START:
            return None  # the request has vanished, and Praat says so
        time.sleep(0.002 if now - began < 2 else 0.02)
    return None


def _has_given_up(request_file: str, number: int) -> bool:
    with suppress(OSError):
        is_silent = time.time() - os.stat(request_file).st_mtime > SILENT
        return is_silent or not is_alive(process_of(number))
    return False


def _stop_work_on(prefix: str) -> None:
    taker = taker_of(prefix)
    if taker and taker[1] != os.getpid() and (engine := process_of(taker[1])):
        with suppress(psutil.Error):
            engine.kill()
            engine.wait(2)  # on Windows, its files cannot be removed before it has gone
    remove_inputs(prefix, glob.glob(f"{glob.escape(prefix)}.*"))
