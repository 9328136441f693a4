"""The paper's experiments, with its settings, on synthetic speech or on any truth set."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

import tvqcp_praat as tvqcp
from tvqcp_praat.tracks import Array

from . import conditions, peers, synthetic
from .report import each, table
from .truth import DATA, Utterance, detected, errors, load, score

NORMS = {"TVQCP-L2": {}, "TVQCP-L1": {"norm": "l1"}}
METHODS = {
    "TVLP-L2": {"weighting": "none"},
    "TVLP-L1": {"weighting": "none", "norm": "l1"},
    **NORMS,
}
SWEEPS: dict[str, Sequence[Any]] = {
    "window_length": (0.05, 0.1, 0.2),
    "prediction_order": (6, 7, 8, 9, 10),
    "polynomial_order": (0, 1, 2, 3),
    "weighting": ("none", "ste", "residual", "ame", "qcp"),
    "duration_quotient": (0.5, 0.6, 0.7, 0.8, 0.9),
}
CLOSURE_ERRORS = {
    "random": (0.0, 0.5, 1.0, 1.5, 2.0),
    "fixed": (-2.0, -1.0, -0.5, 0.0, 0.5, 1.0, 2.0),
}  # ms
_TALKERS = 6

Scores = dict[str, dict[str, tuple[float, float]]]  # FEE and FDR, by row and method


def run(truth_set: Path | None, figure: Path | None) -> None:
    speech = load(truth_set) if truth_set else synthetic.as_in_the_paper()
    print("\nEach cell is FEE in Hz (FDR in %), averaged over F1 to F3.")
    clean = {name: _errors(speech, settings) for name, settings in METHODS.items()}
    results = {"phonation": _grouped(speech, clean, lambda facts: facts.get("phonation", "all"))}
    results["F0"] = _grouped(speech, clean, _f0_band)
    for setting, values in SWEEPS.items():
        results[setting] = {
            str(value): _scores(speech, NORMS, **{setting: value}) for value in values
        }
    for kind, sizes in CLOSURE_ERRORS.items():
        moved = {
            f"{size:g}": each(partial(_misplaced, kind, size / 1000), speech) for size in sizes
        }
        results[f"{kind} closure error, ms"] = {
            size: _scores(own, NORMS) for size, own in moved.items()
        }
    noises = {
        "white": conditions.white,
        "babble": partial(_babble, talkers=speech),
        "car": partial(conditions.low_noise, corner=100, order=2),
    }
    results["noise"] = {
        f"{name}, {decibels} dB": _scores([add(one, decibels=decibels) for one in speech], METHODS)
        for name, add in noises.items()
        for decibels in (20, 10, 5)
    }
    for title, rows in results.items():
        cells = (
            [row, *(f"{fee:.1f} ({fdr:.0f})" for fee, fdr in own.values())]
            for row, own in rows.items()
        )
        table(f"By {title}", [title, *next(iter(rows.values()))], cells)
    if figure:
        _draw(results).savefig(figure, dpi=80)


def run_authors() -> None:
    rows = ([name.upper(), *difference_from_authors(name)] for name in ("tvlp", "tvqcp"))
    table(
        "Median difference from the authors' code in voiced frames, Hz",
        ["method", "F1", "F2", "F3"],
        rows,
    )


def difference_from_authors(method: str) -> Array:
    theirs = tvqcp.read(DATA / "arctic" / f"{method}_l2.csv")
    settings = {"duration_quotient": 0.7, "formants_from": "poles", "smoothing": 0.05}
    weighting = "qcp" if method == "tvqcp" else "none"
    ours = tvqcp.track(
        DATA / "arctic" / "awb_a0001_8k.wav", preset="paper", weighting=weighting, **settings
    )
    voiced = np.interp(theirs.times, ours.times, ours.voiced) > 0.5
    return np.median(np.abs(ours.at(theirs.times)[:3] - theirs.frequencies)[:, voiced], axis=1)


def _one_error(settings: dict[str, Any], utterance: Utterance) -> Array:
    return errors(
        peers.ours(utterance, preset="paper", closures=utterance.closures, **settings), utterance
    )


def _errors(speech: list[Utterance], settings: dict[str, Any]) -> list[Array]:
    return each(partial(_one_error, settings), speech)


def _fee_and_fdr(speech: Sequence[Utterance], found: Sequence[Array]) -> tuple[float, float]:
    error, truth = (
        np.concatenate(found, axis=1),
        np.concatenate([one.truth for one in speech], axis=1),
    )
    return score(found), 100 * float(detected(error, truth)[~np.isnan(truth)].mean())


def _scores(
    speech: list[Utterance], methods: dict[str, Any], **settings: Any
) -> dict[str, tuple[float, float]]:
    return {
        name: _fee_and_fdr(speech, _errors(speech, own | settings)) for name, own in methods.items()
    }


def _grouped(
    speech: list[Utterance], found: dict[str, list[Array]], group: Callable[[dict[str, str]], str]
) -> Scores:
    names = np.array([group(one.facts) for one in speech])
    members = {str(name): np.flatnonzero(names == name) for name in np.unique(names)} | {
        "all": range(len(speech))
    }
    return {
        name: {
            method: _fee_and_fdr([speech[i] for i in own], [error[i] for i in own])
            for method, error in found.items()
        }
        for name, own in members.items()
    }


def _f0_band(facts: dict[str, str]) -> str:
    if not facts.get("f0"):
        return "all"
    low = int(np.clip(float(facts["f0"]) // 100 * 100, 0, 400))
    return f"{low} to {low + 99} Hz" if low < 400 else "400 Hz and up"


def _misplaced(kind: str, seconds: float, utterance: Utterance) -> Utterance:
    """The errors are added to the closures that we find, as in the paper."""
    closures = tvqcp.find_closures(utterance.samples, sr=utterance.rate, preset="paper")
    shares = conditions.seeded(utterance).uniform(-1, 1, len(closures)) if kind == "random" else 1
    return replace(utterance, closures=closures + seconds * shares if len(closures) > 1 else None)


def _babble(utterance: Utterance, decibels: float, talkers: list[Utterance]) -> Utterance:
    random, others = (
        conditions.seeded(utterance),
        [one.samples for one in talkers if one is not utterance],
    )
    voices = [others[index] for index in random.integers(len(others), size=_TALKERS)]
    turned = (np.roll(voice / voice.std(), random.integers(len(voice))) for voice in voices)
    return conditions.mixed(
        utterance, np.sum([np.resize(v, len(utterance.samples)) for v in turned], axis=0), decibels
    )


def _draw(results: dict[str, Scores]) -> Figure:
    figure = Figure((14, 7), layout="constrained")
    shown = [title for title in results if title not in ("noise", "window_length")]
    for ax, title in zip(figure.subplots(2, 4).ravel(), shown, strict=True):
        rows = {name: own for name, own in results[title].items() if name != "all"} or results[
            title
        ]
        for colour, method in enumerate(METHODS):
            if method in next(iter(rows.values())):
                labels = [
                    name.replace(" Hz", "").replace(" to ", "\nto ").replace(" and", "\nand")
                    for name in rows
                ]
                ax.plot(
                    labels,
                    [own[method][0] for own in rows.values()],
                    "o-",
                    color=f"C{colour}",
                    label=method,
                )
        ax.set(xlabel=title, ylabel="FEE (Hz)", ylim=(0, None))
    figure.legend(handles=figure.axes[0].lines, loc="outside upper center", ncols=len(METHODS))
    return figure
