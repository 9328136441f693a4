"""Long recordings, corpora and large tables: wall time and memory of the real command."""

import io
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import redirect_stderr
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas
import soundfile

import tvqcp_praat as tvqcp
from tvqcp_praat.labels.textgrid import Grid, Item, Tier, write_grid

from .report import WALL, least_times, table
from .speed import minute_of_speech
from .truth import DATA

_TALK = DATA / "interview" / "KY25A_1"
_WAV, _GRID = _TALK.with_suffix(".wav"), _TALK.with_suffix(".TextGrid")


def run_hour() -> None:
    minute, rows = minute_of_speech(44100), []
    with TemporaryDirectory() as folder:
        for minutes, jobs in ((6, 1), (60, 1), (60, 2)):
            with soundfile.SoundFile(Path(folder, "a.wav"), "w", 44100, 1) as file:
                for _ in range(minutes):
                    file.write(minute)
            rows.append(
                [
                    minutes,
                    jobs,
                    *command("track", file.name, "-o", Path(folder, "a.csv"), "-j", jobs),
                ]
            )
    header = ["minutes", "processes", "s", "peak MB, all processes", "times the first row's time"]
    table("One long recording at 44.1 kHz", header, ([*row, row[2] / rows[0][2]] for row in rows))


def run_corpus() -> None:
    table(
        "The interview's vowels, imports aside",
        ["tool", "vowels", "s", "times ours"],
        _against_fasttrackpy(),
    )
    copies = round(3600 / soundfile.info(_WAV).duration)
    with TemporaryDirectory() as folder:
        _fill(Path(folder), copies, _WAV, _GRID)
        work = {
            jobs: partial(command, "measure", folder, "--labels", "vowels", "-j", jobs)
            for jobs in "12"
        }
        times = least_times(work, 2, WALL)
    rows = ([jobs, seconds, f"{times['1'] / seconds:.2f}"] for jobs, seconds in times.items())
    table(f"An hour of audio in {copies} files", ["processes", "s", "speed-up"], rows)
    table(
        "Memory for a folder of 5 s files, two processes",
        ["files", "option", "s", "peak MB, all processes"],
        _by_count(),
    )


def run_intervals() -> None:
    """The command's time on a ten-minute track, with two speakers who take turns."""
    times = np.arange(60_001) / 100
    track = tvqcp.Track(
        times, np.outer([500, 1500, 2500], 1 + np.sin(times) / 10), confidence=1 + 0 * times
    )
    grids = {}
    for count in (20_000, 200_000):
        edges = np.linspace(0, 600, count + 1).tolist()
        turns = [
            [Item(edges[n], edges[n + 1], "AA1" * (n // 10 % 2 == own)) for n in range(count)]
            for own in (0, 1)
        ]
        grids[count] = Grid(
            0, 600, [Tier(f"S{n} - phones", 0, 600, False, items) for n, items in enumerate(turns)]
        )
    rows = []
    with TemporaryDirectory() as folder:
        tvqcp.write(track, Path(folder, "a.npz"))
        inputs = [Path(folder, "a.npz"), Path(folder, "a.TextGrid")]
        for name, output in (("measure", "out.csv"), ("annotate", "out.TextGrid")):
            seconds = []
            for grid in grids.values():
                Path(folder, "a.TextGrid").write_bytes(write_grid(grid))
                seconds.append(command(name, *inputs, "-o", Path(folder, output))[0])
            rows.append([name, *seconds, seconds[1] / seconds[0]])
    table(
        "Ten times the intervals, two speakers",
        ["command", "s for 20,000", "s for 200,000", "ratio"],
        rows,
    )


def run_convert() -> None:
    random = np.random.default_rng(0)
    frequencies = 1000 * np.arange(4)[:, None] + random.uniform(250, 900, (4, 1_000_000))
    frequencies[:, random.random(1_000_000) < 0.1] = np.nan
    track = tvqcp.Track(
        np.arange(1_000_000) / 100, frequencies, random.uniform(30, 600, frequencies.shape)
    )
    with TemporaryDirectory() as folder:
        source, target = Path(folder, "a.csv"), Path(folder, "b.csv")
        tvqcp.write(track, source)
        work = {
            "pandas": lambda: pandas.read_csv(source).to_csv(target, index=False),
            "tvqcp": lambda: tvqcp.write(tvqcp.read(source), target),
        }
        times = least_times(work, 3, WALL)
    rows = ([name, seconds, f"{seconds / times['pandas']:.2f}"] for name, seconds in times.items())
    table("Reading and writing a CSV of a million rows", ["tool", "s", "times pandas's"], rows)


def _against_fasttrackpy() -> Iterator[list[Any]]:
    try:
        from fasttrackpy import process_audio_textgrid
    except ImportError:
        print('fasttrackpy is left out; install it with pip install ".[benchmark]"')
        return
    counts = {}
    work = {
        "tvqcp": lambda: counts.update(tvqcp=len(tvqcp.measure(_WAV, _GRID, labels="[AEIOU].*"))),
        "fasttrackpy": lambda: counts.update(
            fasttrackpy=len([c.winner for c in process_audio_textgrid(_WAV, _GRID)])
        ),
    }
    with redirect_stderr(io.StringIO()):  # fasttrackpy's progress bars
        times = least_times(work, 3, WALL)
    yield from (
        [name, counts[name], f"{seconds:.2f}", seconds / times["tvqcp"]]
        for name, seconds in times.items()
    )


def _by_count() -> Iterator[list[Any]]:
    talk = Path(__file__).parents[1] / "examples" / "talk"
    for count in (100, 1000):
        with TemporaryDirectory() as folder:
            _fill(Path(folder), count, talk.with_suffix(".wav"), talk.with_suffix(".TextGrid"))
            for option in ("--full-track", "--find=all"):
                yield [
                    count,
                    option,
                    *command("measure", folder, option, "-o", Path(folder, "vowels.csv"), "-j", 2),
                ]


def _fill(folder: Path, count: int, *sources: Path) -> None:
    for source in sources:
        first = shutil.copy(source, folder / f"0{source.suffix}")
        for number in range(1, count):
            os.link(first, folder / f"{number}{source.suffix}")


def command(*arguments: Any) -> tuple[float, int]:
    """The wall time, and the peak memory in MB of the command and its workers together."""
    import psutil

    start, peak = WALL(), 0
    command = [sys.executable, "-m", "tvqcp_praat", *map(str, arguments)]
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        try:
            peak = max(peak, sum(map(_memory, [process, *process.children(recursive=True)])))
        except psutil.Error:
            continue
        time.sleep(0.2)
    if process.returncode:
        raise SystemExit(f"this failed: {' '.join(command)}")
    return WALL() - start, round(peak / 1e6)


def _memory(process: Any) -> int:
    """Libraries that the processes share count once, where the system can tell."""
    usage = process.memory_full_info()
    return getattr(usage, "pss", usage.rss)
