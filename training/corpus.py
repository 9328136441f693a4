"""Passes over a folder of speech, made on all cores and kept on disk for the next run."""

import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import joblib
import numpy as np
from threadpoolctl import threadpool_limits

from .clips import Clip, labelled
from .examples import Examples, examples_from, joined
from .provenance import check_examples

_SUFFIXES = (".opus", ".flac", ".wav")
_HELD_OUT = 25  # every so many speakers are never trained on, and show how training goes
_SPEAKERS_A_JOB = 24


def prepared(
    speech: Path, work: Path, passes: int, seed: int
) -> tuple[list[Path], Path, list[Clip]]:
    """The files of examples to train on, the one of held-out speakers, and those speakers."""
    paths = sorted(path for path in speech.iterdir() if path.suffix in _SUFFIXES)
    if len(paths) < 2:
        raise SystemExit(
            f"{speech}: it holds no speech; give a folder with a file for each speaker"
        )
    check_examples(work)
    clips = _kept(work / "clips.joblib", lambda: on_all_cores(labelled, [(p,) for p in paths]))
    held_out = work / f"held-out-{seed}.joblib"
    _kept(held_out, lambda: _one_pass(4 * clips[::_HELD_OUT], (seed, 0)))
    trained_on = [clip for index, clip in enumerate(clips) if index % _HELD_OUT]
    files = [work / f"pass-{seed}-{number}.joblib" for number in range(1, passes + 1)]
    for number, file in enumerate(files, 1):
        if not file.exists():
            _save(_one_pass(trained_on, (seed, number)), file)
    return files, held_out, clips[::_HELD_OUT]


def _one_pass(clips: Sequence[Clip], seed: tuple[int, int]) -> Examples:
    firsts = range(0, len(clips), _SPEAKERS_A_JOB)
    order = np.random.default_rng(seed).permutation(len(clips))
    groups = [[clips[i] for i in order[first : first + _SPEAKERS_A_JOB]] for first in firsts]
    jobs = [(group, (*seed, number)) for number, group in enumerate(groups, 1)]
    return joined(on_all_cores(_group_examples, jobs))


def _group_examples(clips: Sequence[Clip], seed: tuple[int, ...]) -> Examples:
    """The speakers of a group are each other's babble."""
    random = np.random.default_rng(seed)
    voices = [clip.samples for clip in clips]
    return joined([examples_from(clip, voices, random) for clip in clips])


def on_all_cores(function: Callable[..., Any], jobs: Sequence[tuple[Any, ...]]) -> list[Any]:
    parallel = joblib.Parallel(-1, max_nbytes=None)
    return list(parallel(joblib.delayed(_quietly)(function, *job) for job in jobs))


def _quietly(function: Callable[..., Any], *arguments: Any) -> Any:
    with threadpool_limits(1), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return function(*arguments)


def _kept(file: Path, make: Callable[[], Any]) -> Any:
    if not file.exists():
        _save(make(), file)
    return joblib.load(file)


def _save(made: Any, file: Path) -> None:
    unfinished = file.with_suffix(".part")
    joblib.dump(made, unfinished)
    unfinished.replace(file)
    print(f"made {file.name}", flush=True)
