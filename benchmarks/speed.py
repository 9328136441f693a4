"""The engine's time, as ratios to a peer in the same run."""

import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import parselmouth
import soundfile
import soxr
from scipy import sparse
from scipy.optimize import linprog
from threadpoolctl import threadpool_limits

import tvqcp_praat as tvqcp
from tvqcp_praat.engine import fit_l1
from tvqcp_praat.tracks import Array

from .report import CPU, WALL, least_times, table
from .truth import DATA, load

_LOOP = """for word to {count}
    sound = Read from file: "word.wav"
    {command}
    f2 = Get value at time: 2, 0.25, "hertz", "linear"
    plusObject: sound
    Remove
endfor
"""


def minute_of_speech(rate: int) -> Array:
    """Words of men, women and children."""
    words = load(DATA / "hillenbrand")[::7]
    return soxr.resample(np.concatenate([one.samples for one in words]), words[0].rate, rate)[
        : 60 * rate
    ]


def run() -> None:
    header = [
        "rate",
        "ceiling",
        "CPU ms for a second",
        "times Burg's, its defaults",
        "times Burg's, 10 ms step",
    ]
    with threadpool_limits(1):
        table(
            "CPU time for the sentences of `running`",
            ["call", "times Burg's, 10 ms step"],
            _on_sentences(),
        )
        table("CPU time for a minute of speech, one core", header, _against_burg())


def run_l1() -> None:
    """The whole analysis at the paper's settings, with only the solver of each window exchanged."""
    analyse = partial(tvqcp.track, DATA / "arctic" / "awb_a0001_8k.wav", preset="paper", norm="l1")

    def with_linprog() -> None:
        highs, fit_l1.highs = fit_l1.highs, _primal
        try:
            analyse(solver="highs")
        finally:
            fit_l1.highs = highs

    work = {
        "primal linprog": with_linprog,
        "highs": partial(analyse, solver="highs"),
        "interior (default)": analyse,
    }
    times = least_times(work, 3, CPU)
    rows = ([name, f"{time:.3f}", times["primal linprog"] / time] for name, time in times.items())
    table("L1 on one sentence", ["solver", "CPU s", "times faster than linprog"], rows)


def run_latency() -> None:
    """The wait in a real Praat: a script with the command, less one without."""
    with _home_with_plugin() as (folder, call):
        soundfile.write(Path(folder, "a.wav"), minute_of_speech(44100)[: 3 * 44100], 44100)
        command = (
            'runScript: preferencesDirectory$ + "/plugin_tvqcp/to_formant.praat", 0.01, 0, '
            '4, "yes"\n'
        )
        work = {"import": partial(call, [sys.executable, "-c", "import parselmouth"])}
        for name, line in (("without", ""), ("with", command)):
            Path(folder, name).write_text(f'Read from file: "a.wav"\n{line}')
            work[name] = partial(call, ["praat", "--run", Path(folder, name)])
        times = least_times(work, 7, WALL)
    wait = times["with"] - times["without"]
    row = [f"{wait:.2f}", f"{times['import']:.2f}", wait / times["import"]]
    table(
        "The wait in Praat for a 3 s sound",
        ["wait in s", "import parselmouth in s", "ratio"],
        [row],
    )


def run_loop() -> None:
    """A script that reads a word, tracks it and asks for F2, again and again. Starting counts."""
    commands = {
        "Burg": "To Formant (burg): 0, 5, 5500, 0.025, 50",
        "TVQCP": 'runScript: preferencesDirectory$ + "/plugin_tvqcp/track.praat", '
        '0.01, 0, 4, "yes", "yes"',
    }
    rows = []
    with _home_with_plugin() as (folder, call):
        word = load(DATA / "hillenbrand")[0]
        soundfile.write(folder / "word.wav", word.samples[: word.rate // 2], word.rate)
        for count in (30, 300):
            work = {}
            for name, command in commands.items():
                (folder / name).write_text(_LOOP.format(count=count, command=command))
                work[name] = partial(call, ["praat", "--run", folder / name])
            times = least_times(work, 5, WALL)
            seconds = [f"{times[name]:.2f}" for name in commands]
            rows.append([count, *seconds, times["TVQCP"] / times["Burg"]])
    table("A loop over a word of 0.5 s", ["calls", "Burg in s", "TVQCP in s", "ratio"], rows)


@contextmanager
def _home_with_plugin() -> Iterator[tuple[Path, Callable[..., Any]]]:
    """A fresh home folder, and a function that runs a command there."""
    if not shutil.which("praat"):
        raise SystemExit("this benchmark needs desktop Praat on the PATH")
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        environment = os.environ | {"HOME": folder}
        call = partial(subprocess.run, env=environment, capture_output=True, check=True)
        call([sys.executable, "-m", "tvqcp_praat", "plugin", "install"])
        yield Path(folder), call


def _on_sentences() -> Iterator[list[Any]]:
    calls = {
        "Burg": lambda sound: sound.to_formant_burg(0.01),
        "track": tvqcp.track,
        "to_formant": tvqcp.to_formant,
        "to_formant_path": tvqcp.to_formant_path,
    }
    sounds = [parselmouth.Sound(one.samples, one.rate) for one in load(DATA / "running")]
    times = [
        least_times({name: partial(call, sound) for name, call in calls.items()}, 3, CPU)
        for sound in sounds
    ]
    totals = {name: sum(own[name] for own in times) for name in calls}
    yield from ([name, f"{totals[name] / totals['Burg']:.2f}"] for name in list(calls)[1:])


def _against_burg() -> Iterator[list[Any]]:
    for rate in (16000, 44100):
        sound = parselmouth.Sound(minute_of_speech(rate), rate)
        work = {
            "Burg": sound.to_formant_burg,
            "Burg at 10 ms": partial(sound.to_formant_burg, 0.01),
            "found": partial(tvqcp.track, sound, jobs=1),
            "fixed": partial(tvqcp.track, sound, jobs=1, maximum_formant=5500),
        }
        times = least_times(work, 15, CPU)
        for name in ("found", "fixed"):
            ratios = (f"{times[name] / times[peer]:.2f}" for peer in ("Burg", "Burg at 10 ms"))
            yield [f"{rate / 1000:g} kHz", name, times[name] / 0.06, *ratios]


def _primal(design: Array, target: Array) -> Array:
    unknowns, count = design.shape
    return linprog(
        np.r_[np.zeros(unknowns), np.ones(2 * count)],
        A_eq=sparse.hstack([design.T, sparse.eye(count), -sparse.eye(count)]),
        b_eq=target,
        bounds=[(None, None)] * unknowns + [(0, None)] * (2 * count),
    ).x[:unknowns]
