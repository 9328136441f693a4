import subprocess
import sys

import pytest

import quickstart


@pytest.fixture
def machine(tmp_path, monkeypatch):
    """Pythons of which only those named have wheels.

    Gives the list of those that pip was run in.
    """
    monkeypatch.setattr(quickstart, "ROOT", tmp_path)
    monkeypatch.setattr(quickstart, "pythons", lambda: [[sys.executable], ["another"]])

    def having_wheels(*good):
        tried = []

        def run(command, **_):
            if "venv" in command:
                tried.append(command[0])
                return subprocess.CompletedProcess(command, 0, b"", b"")
            assert "--only-binary=:all:" in command
            return subprocess.CompletedProcess(
                command, tried[-1] not in good, b"", b"ERROR: No matching distribution"
            )

        monkeypatch.setattr(subprocess, "run", run)
        return tried

    return having_wheels


def test_another_python_is_used_where_this_one_lacks_a_wheel(machine, tmp_path):
    tried = machine("another")
    quickstart.install(tmp_path / "env", ".")
    assert tried == [sys.executable, "another"]


def test_with_no_such_python_one_line_says_which_to_install(machine, tmp_path):
    machine()
    with pytest.raises(SystemExit, match=r"^[^\n]*install 64-bit Python 3\.13"):
        quickstart.install(tmp_path / "env", ".")


def test_the_plugin_gets_a_whole_copy_outside_the_checkout(monkeypatch):
    installed = []
    monkeypatch.setattr(quickstart, "install", lambda *arguments: installed.extend(arguments))
    monkeypatch.setattr(quickstart, "run", lambda *_, folder: installed.append(folder))
    quickstart.main(["plugin"])
    environment, target, working_folder = installed
    assert target == "." and not environment.is_relative_to(quickstart.ROOT)
    assert not working_folder.is_relative_to(quickstart.ROOT)
