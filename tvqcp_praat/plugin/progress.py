"""A long job's window, with its progress and Cancel. Praat can show nothing while it waits.

The window is a process of its own (`python -m tvqcp_praat.plugin.progress`), since macOS gives
windows to the main thread alone. It reads a share and a text from each line of its input, and exits
with CANCELLED on Cancel.
"""

import _thread
import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ..errors import inform
from ..workers import progress_listener

TITLE = "TVQCP is working"
CANCELLED, NO_TK = 3, 4
_PATIENCE = 2.0  # seconds; a shorter job shows nothing
_UNITS = {"s": "seconds of sound", "file": "files"}


@contextmanager
def progress_window() -> Iterator[None]:
    """Cancel raises KeyboardInterrupt in the main thread, which ends the job and its workers."""
    done, line, status = threading.Event(), ["0 Working ..."], [0]

    def listen(amount: float, total: float, unit: str) -> None:
        line[0] = "0 Working ..."
        if total:
            line[0] = f"{amount / total} {amount:.0f} of {total:.0f} {_UNITS[unit]}"

    def show() -> None:
        if done.wait(_PATIENCE):
            return
        with (
            suppress(OSError),
            subprocess.Popen(
                [sys.executable, "-m", __name__], stdin=subprocess.PIPE, bufsize=0
            ) as window,
        ):
            with suppress(OSError):
                while window.stdin and window.poll() is None and not done.is_set():
                    window.stdin.write(f"{line[0]}\n".encode())
                    done.wait(0.2)
            if done.is_set():
                window.kill()
            status[0] = window.wait()
        if status[0] == CANCELLED and not done.is_set():
            _thread.interrupt_main()

    thread, earlier = threading.Thread(target=show), progress_listener.set(listen)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
        progress_listener.reset(earlier)
    if status[0] == NO_TK:
        inform(
            "this Python has no Tk, so long jobs show no progress; "
            "install it (python3-tk, or python-tk in Homebrew)"
        )


def _window() -> int:
    try:
        import tkinter
        from tkinter import ttk
    except ImportError:
        return NO_TK
    root, latest, began, status = tkinter.Tk(), ["0 Working ..."], time.monotonic() - _PATIENCE, [0]

    def cancel(_: object = None) -> None:
        status[0] = CANCELLED
        root.quit()

    def read() -> None:
        for line in sys.stdin:
            latest[0] = line.strip()

    def refresh() -> None:
        share, _, words = latest[0].partition(" ")
        text["text"] = f"{words}   ({time.monotonic() - began:.0f} s so far)"
        bar["value"] = 100 * float(share)
        root.after(100, refresh if reader.is_alive() else root.quit)

    frame = ttk.Frame(root, padding=16)
    text, bar = ttk.Label(frame), ttk.Progressbar(frame, length=360)
    frame.pack()
    text.pack(anchor="w")
    bar.pack(pady=12)
    ttk.Button(frame, text="Cancel", command=cancel).pack(anchor="e")
    root.title(TITLE)
    root.protocol("WM_DELETE_WINDOW", cancel)
    root.bind("<Escape>", cancel)
    root.resizable(False, False)
    root.eval("tk::PlaceWindow . center")
    root.attributes("-topmost", True)  # Praat is in front, and cannot give way
    reader = threading.Thread(target=read, daemon=True)
    reader.start()
    refresh()
    root.mainloop()
    return status[0]


if __name__ == "__main__":
    os._exit(_window())  # the reading thread holds standard input, which would stall a normal exit
