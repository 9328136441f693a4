"""The plugin as a user gets it: from a built wheel, in its own Python, into a fresh home."""

import os
import re
import site
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from support import (
    PRAATS,
    ROOT,
    grid_file,
    praat_program,
    praat_string,
    run_praat,
    samples,
    tier,
    wav,
)

AWKWARD = 'Zoë\'s "home" $(touch x)' if os.name == "posix" else "Zoë's home"


@pytest.fixture(scope="session")
def installed_python(tmp_path_factory):
    """It borrows this Python's dependencies, so nothing is downloaded."""
    folder = tmp_path_factory.mktemp("wheel")
    pytest.importorskip("hatchling", reason="needs hatchling, to build the wheel")
    venv = pytest.importorskip("venv", reason="needs a whole Python, not an embedded one")
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder],
        cwd=ROOT,
        check=True,
    )
    environment = folder / "Python für Zoë"
    venv.create(environment, symlinks=os.name == "posix")
    [packages] = environment.rglob("site-packages")
    packages = packages.resolve()
    [wheel] = folder.glob("*.whl")
    subprocess.run(
        [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", packages, wheel],
        check=True,
    )
    (packages / "dependencies.pth").write_text("\n".join(site.getsitepackages()))
    return environment / ("bin/python" if os.name == "posix" else "Scripts/python.exe")


class User:
    """A home folder with the plugin, and a folder of work with talk.wav and talk.TextGrid."""

    def __init__(self, folder, python, version="6.3"):
        self.version = version
        self.work, self.home = folder, folder / AWKWARD
        self.home.mkdir()
        environment = os.environ | {
            "HOME": str(self.home),
            "USERPROFILE": str(self.home),
            "XDG_CONFIG_HOME": "",
        }
        subprocess.run(
            [python, "-m", "tvqcp_praat", "plugin", "install"],
            env=environment,
            cwd=self.home,
            check=True,
        )
        self.plugin = sorted(self.home.rglob("plugin_tvqcp"), key=lambda path: len(path.parts))[
            version == "7"
        ]
        self.talk = wav(folder / "talk.wav", np.pad(samples("woman"), (0, 800)))
        phones = tier("Zoë - phones", (0.1, 0.3, "æː"), (0.3, 0.4, "'x$' \"q\""), (0.4, 0.8, "IY0"))
        self.grid = grid_file(folder / "talk.TextGrid", phones)

    def command(self, script, *arguments):
        """The line with which a user's script calls a command."""
        words = [praat_string(a) if isinstance(a, str | Path) else str(a) for a in arguments]
        return "runScript: " + ", ".join(
            [f'preferencesDirectory$ + "/plugin_tvqcp/{script}.praat"', *words]
        )

    def attempt(self, *lines):
        opening = (
            'sound = Read from file: "talk.wav"\ngrid = Read from file: "talk.TextGrid"\n'
            "selectObject: sound"
        )
        result = run_praat("\n".join([opening, *lines, ""]), self.home, self.version)
        left = [
            *self.home.glob("*tvqcp_*"),
            *self.work.rglob("x"),
            *self.plugin.glob("work/*tvqcp_*"),
        ]
        # Praat 7 would ask before deleting the answers, so those wait for the next run.
        assert not [
            path
            for path in left
            if self.version != "7" or not re.match(r"\.(out|status)", path.suffix)
        ]
        return result

    def run(self, *lines):
        result = self.attempt(*lines)
        assert result.returncode == 0, result.stderr
        return result.stdout

    def results(self, *lines, new=1):
        """The names and files of the objects selected at the end.

        `new` counts all that the lines may leave.
        """
        printed = self.run(
            *lines,
            "chosen# = selected# ()\nselect all\n" + f"assert numberOfSelected () = {2 + new}",
            'for i to size (chosen#)\nselectObject: chosen# [i]\nappendInfoLine: "=", selected$ ()',
            'Save as binary file: "result" + string$ (i)\nendfor',
        )
        names = [line[1:] for line in printed.splitlines() if line.startswith("=")]
        return {name: self.work / f"result{number}" for number, name in enumerate(names, 1)}


@pytest.fixture(params=PRAATS)
def anyone(request, tmp_path, installed_python):
    """A user of each version of desktop Praat."""
    praat_program(request.param)
    return User(tmp_path, installed_python, request.param)


@pytest.fixture
def user(tmp_path, installed_python):
    return User(tmp_path, installed_python)
