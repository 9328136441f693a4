"""The engine's side of the Praat plugin: `python -m tvqcp_praat.cli.bridge PREFIX`.

Praat writes PREFIX.request (lines of key=value, the last being `end=`) and its objects as PREFIX.in1,
PREFIX.in2 and so on. The results go to PREFIX.out1 and on. PREFIX.status is written last: `ok` and any
notices, `cancelled`, or one error message. Nothing is printed, and no user's text passes through Praat's command line.
"""

from __future__ import annotations

import _thread
import os
import signal
from contextlib import ExitStack
from pathlib import Path

from ..errors import TvqcpError, collected_notices
from ..files import write_bytes
from ..workers import when_parent_ends
from .commands import COMMANDS
from .leftovers import keep_alive, remove_inputs, sweep
from .requests import Request

PROTOCOL = "1"  # raised when a request or an answer changes its meaning
CANCELLED = "cancelled"
_OTHER_VERSION = "the plugin and the engine are of different versions; run `tvqcp plugin install`"


def serve(prefix: str) -> None:
    names: dict[str, str] = {}
    signal.signal(signal.SIGINT, signal.default_int_handler)  # Cancel relies on it, whatever Praat passed down
    when_parent_ends(os.getppid(), _thread.interrupt_main)
    keep_alive(prefix)
    sweep(prefix)
    try:
        with collected_notices() as notices:
            request = _read_request(prefix)
            names = dict(zip(request.inputs, request.names, strict=True))
            _answer(request, prefix)
        status = "\n".join(["ok", *(notice.text for notice in notices)])
    except KeyboardInterrupt:
        status = CANCELLED
    except TvqcpError as error:
        status = str(error)
    except Exception as error:  # Praat can show one message, not a traceback
        status = f"the engine failed ({type(error).__name__}: {error}); run `tvqcp plugin install`, or report this"
    remove_inputs(prefix, list(names))
    for path in sorted(names, key=len, reverse=True):
        status = status.replace(path, names[path])
    write_bytes(f"{prefix}.status", status.encode("ascii" if status.isascii() else "utf-16", "replace"))


def _answer(request: Request, prefix: str) -> None:
    name = request.values.pop("command")
    if (command := COMMANDS.get(name)) is None:  # the other commands are slow to import
        from . import table_commands

        command = table_commands.COMMANDS.get(name)
    if command is None:
        raise TvqcpError(_OTHER_VERSION)
    with ExitStack() as stack:
        if request.flag("from_menu"):
            from .progress import progress_window

            stack.enter_context(progress_window())
        for number, content in enumerate(command(request), 1):
            write_bytes(f"{prefix}.out{number}", content)


def _read_request(prefix: str) -> Request:
    from ..text import decode

    lines = decode(Path(f"{prefix}.request").read_bytes())[0].rstrip("\n").split("\n")
    if lines[-1] != "end=":
        raise TvqcpError(f"{prefix}.request: Praat could not write all of it; free some disk space")
    pairs = [line.partition("=")[::2] for line in lines[:-1]]
    inputs, names = ([value for key, value in pairs if key == wanted] for wanted in ("input", "name"))
    values = {key: value for key, value in pairs if key not in ("input", "name")}
    if values.pop("protocol", None) != PROTOCOL or "command" not in values:
        raise TvqcpError(_OTHER_VERSION)
    for path in inputs:
        if path.startswith(prefix) and not (Path(path).is_file() and Path(path).stat().st_size):
            raise TvqcpError(f"{path}: Praat could not save it for the engine; free some disk space")
    return Request(values, inputs, names)
