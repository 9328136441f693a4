"""The engine started as Praat starts it, which needs no Praat and so runs on Windows too."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pandas
import pytest
from parselmouth.praat import run_file
from support import command_line, grid_file, same_values, samples, speech, wait_for, wav

import tvqcp_praat as tvqcp
from tvqcp_praat.processes import is_alive, process_of

PYTHONS = [
    path
    for path in (Path(sys.executable), Path(sys.executable).with_name("pythonw.exe"))
    if path.exists()
]


@pytest.mark.parametrize("python", PYTHONS, ids=lambda path: path.name)
def test_a_folder_is_measured_on_two_workers(tmp_path, python):
    for name in "abcd":
        wav(tmp_path / "Zoë" / f"{name}.wav")
        grid_file(tmp_path / "Zoë" / f"{name}.TextGrid")
    fields = {
        "protocol": 1,
        "command": "measure_folder",
        "folder": tmp_path / "Zoë",
        "output": tmp_path / "v.csv",
    }
    fields |= {
        "speaker_pattern": "",
        "tier": "phones",
        "labels": "vowels",
        "points": "0.5",
        "end": "",
    }
    (tmp_path / "job.request").write_text(
        "".join(f"{key}={value}\n" for key, value in fields.items()), "utf-16"
    )
    subprocess.run(
        [python, "-m", "tvqcp_praat.cli.bridge", tmp_path / "job"], check=True, timeout=200
    )
    assert (tmp_path / "job.status").read_text("utf-16").startswith("ok\n")
    assert len(pandas.read_csv(tmp_path / "v.csv")) == 8


def test_workers_end_when_their_parent_is_killed(tmp_path):
    beat = "def work(name):\n while True:\n  open(name, 'a').write('.'); time.sleep(0.1)\n"
    code = (
        "import time\nfrom tvqcp_praat.workers import in_processes\n"
        f"{beat}list(in_processes(work, 'ab', 2, True))"
    )
    quiet = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    parent = subprocess.Popen([sys.executable, "-c", code], cwd=tmp_path, **quiet)
    wait_for(lambda: len(list(tmp_path.iterdir())) == 2, "both workers")
    parent.kill()
    parent.wait()

    def are_still():
        before = [path.stat().st_size for path in tmp_path.iterdir()]
        time.sleep(1.5)
        return before == [path.stat().st_size for path in tmp_path.iterdir()]

    wait_for(are_still, "the workers to end", 20)


def test_redirected_output_is_unicode_whatever_the_code_page(tmp_path):
    narrow = {
        "env": os.environ | {"PYTHONIOENCODING": "cp1252"},
        "capture_output": True,
        "stdin": subprocess.DEVNULL,
    }
    installed = subprocess.run(
        command_line("plugin", "install", "--prefs-dir", tmp_path / "Łʒ"), **narrow
    )
    assert installed.returncode == 0 and "Łʒ" in installed.stdout.decode()
    assert (
        "ʒ.wav: there is no"
        in subprocess.run(command_line("track", "ʒ.wav"), **narrow).stderr.decode()
    )


@pytest.mark.parametrize("folder", ["my plugins", "R&D", "Иван 李 (2)"])
@pytest.mark.filterwarnings("ignore:.*lacks them")
def test_praats_own_scripts_start_the_engine_from_any_folder(cli, tmp_path, folder):
    """Parselmouth holds a whole Praat. On Windows it starts the engine through cmd.exe."""
    cli("plugin", "install", "--prefs-dir", tmp_path / folder)
    plugin, sound = tmp_path / folder / "plugin_tvqcp", speech().sound
    if os.name == "nt":  # Python too must lie in such a folder
        home = Path(sys.executable).parent
        there = shutil.copytree(
            home, plugin.with_name("python"), ignore=shutil.ignore_patterns("Lib")
        )
        settings = [*there.glob("*._pth"), *home.parent.glob("pyvenv.cfg")]
        if settings[0].suffix == "._pth":
            settings[0].write_text("\n".join([*filter(None, sys.path), "import site"]), "utf-8")
            (plugin / "python.txt").write_text(str(there / "python.exe"), "utf-16")
    for _ in range(2):
        [formant] = run_file([sound], str(plugin / "to_formant.praat"), 0.01, 0, 4, True)
        same_values(tvqcp.from_formant(formant), tvqcp.track(sound))


def test_the_work_ends_and_is_cleared_away_when_praat_is_killed(tmp_path):
    work = tmp_path / "work"
    work.mkdir(mode=0o700)
    (tmp_path / "installed.json").touch()
    wav(work / "tvqcp_1.in1", np.tile(samples(), 1200), format="WAV")
    request = f"protocol=1\ncommand=to_formant\nname=a\ninput={work / 'tvqcp_1.in1'}\nend=\n"
    (work / "tvqcp_1.job").write_text(request, "utf-8")
    command = [sys.executable, "-m", "tvqcp_praat.cli.bridge", str(work / "tvqcp_1")]
    code = f"import os, subprocess; subprocess.call({command!r}, shell=os.name == 'nt')"
    quiet = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    praat = subprocess.Popen([sys.executable, "-c", code], **quiet)
    wait_for(lambda: list(work.glob("*.taken*")), "an engine")
    started = process_of(praat.pid).children(recursive=True)
    praat.kill()
    praat.wait()
    wait_for(lambda: not any(map(is_alive, started)) and not list(work.iterdir()), "the end", 20)
