"""Where installed plugins start the engine. They hold this module's name, so it must stay."""

import os
import sys

if __name__ == "__main__":
    if sys.platform == "win32" and sys.executable.lower().endswith("pythonw.exe"):
        # Older plugins start pythonw, under which workers die. python.exe with a hidden console
        # serves them instead.
        import subprocess

        with_console = sys.executable[: -len("w.exe")] + ".exe"
        command = [with_console, "-m", "tvqcp_praat.cli.bridge", sys.argv[1]]
        quiet, hidden = subprocess.DEVNULL, subprocess.CREATE_NO_WINDOW
        call = subprocess.run(
            command, stdin=quiet, stdout=quiet, stderr=quiet, creationflags=hidden
        )
        sys.exit(call.returncode)

    with open(os.devnull, "w", encoding="utf-8") as nowhere:
        for descriptor in (1, 2):  # the workers inherit these
            os.dup2(nowhere.fileno(), descriptor)
        sys.stdout = sys.stderr = nowhere

        from ..plugin.calls import see_through

        see_through(sys.argv[1])
