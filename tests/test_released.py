"""What a release offered keeps working.

`released/` has a folder for each version, with its surface, plugin and examples. None is edited.
"""

import json
import re
import runpy
import shutil
import sys

import pytest
from support import ROOT, needs_praat, run_praat
from surface import surface

RELEASES = sorted((ROOT / "tests" / "released").iterdir())


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


@pytest.fixture
def examples(release, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    shutil.copytree(release / "examples", tmp_path / "examples", dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path / "examples"


def test_every_released_name_argument_flag_and_script_line_is_still_there(release):
    released = set(json.loads((release / "surface.json").read_text()))
    assert released - set(surface(ROOT / "praat_plugin")) == set()


@pytest.mark.parametrize(
    ("script", "picture"), [("with_parselmouth", "vowels.png"), ("with_librosa", "specshow.png")]
)
def test_a_released_python_example_runs(examples, script, picture):
    runpy.run_path(str(examples / f"{script}.py"))
    assert examples.with_name(picture).stat().st_size > 10_000


@needs_praat
@pytest.mark.parametrize("plugin", ["released", "current"])
def test_the_released_praat_example_runs_on_the_new_engine(cli, release, examples, plugin):
    preferences = examples.with_name("home") / ".praat-dir"
    if plugin == "current":
        cli("plugin", "install", "--prefs-dir", preferences)
    else:
        folder = shutil.copytree(release / "praat_plugin", preferences / "plugin_tvqcp")
        (folder / "python.txt").write_text(sys.executable)
        (folder / "installed.json").write_text(json.dumps({"version": release.name}))
        (folder / "work").mkdir()
        (folder / "work" / "README.txt").write_text("Praat and the engine exchange files here.")
    result = run_praat('runScript: "examples/every_command.praat"', preferences.parent)
    assert result.returncode == 0, result.stderr
    assert re.search(r"F2 at 0.25 s: 2(19|20)\d Hz", result.stdout)
