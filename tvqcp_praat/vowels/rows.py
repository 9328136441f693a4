"""One recording's rows of a vowel table, from its track and its tokens."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from ..labels.tokens import Token
from ..tables.writing import Columns
from ..tracks import Array, Sampler, Track, frame_times
from .doubt import DAMAGED, OVERLAP, is_damaged, joined, row_doubts
from .plan import Plan
from .sampling import Rows, formant_columns, steadiest

_TOKEN_COLUMNS = ("tier", "interval", "label", "word", "previous", "next", "start", "end")
_CONTEXT_COLUMNS = ("stress", "previous_word", "next_word")
_AUDITORY_THRESHOLD = 2e-5  # Pa; Praat takes samples as Pascal, and gives dB above this
_MEASURED = re.compile(
    r"start|end|duration|point|bin|coefficient|proportion|time|[FB]\d+(_bark)?|ceiling|confidence"
    r"|bridged|doubtful|reason|doubt|intensity|_confidences"
)


def is_measured(title: str) -> bool:
    """Whether a column changes with a vowel's boundaries."""
    return _MEASURED.fullmatch(title) is not None


def token_rows(track: Track, tokens: Sequence[Token], plan: Plan, file: str) -> Columns:
    """The track has been through `doubt.judged`."""
    spans = [(token.start, token.end) for token in tokens]
    steady = [steadiest(track, *span) for span in spans] if plan.is_steady else None
    rows = Rows.of(spans, plan, track.time_step, _reported_frames(track), steady)
    sampler, own = Sampler(track, rows.times), [tokens[owner] for owner in rows.owners]
    formants = formant_columns(rows, sampler, track.frequencies)
    missing = np.isnan([formants[f"F{n + 1}"] for n in range(track.n_formants)])
    confidence, doubts = row_doubts(track, rows, sampler, missing)
    damaged = [is_damaged(track, *span) for span in spans]
    for row, (owner, token) in enumerate(zip(rows.owners, own, strict=True)):
        if damaged[owner]:
            doubts[row] = DAMAGED
        elif token.hears_other:
            doubts[row] = joined([doubts[row], OVERLAP])

    columns: Columns = {"file": [file] * len(own)}
    columns |= {name: [getattr(one, name) for one in own] for name in ("speaker", *_TOKEN_COLUMNS)}
    columns["duration"] = [round(token.end - token.start, 9) for token in own]
    measured = _measured(track, rows, sampler, formants, confidence)
    columns |= {name: values.tolist() for name, values in measured.items()}
    columns["doubtful"] = list(map(bool, doubts))
    columns["overlap"] = [bool(token.overlapping) for token in own]
    columns["reason"] = _reasons(track, rows, sampler, missing)
    columns |= {"doubt": doubts, "review": [""] * len(own)}
    columns |= {name: [getattr(token, name) for token in own] for name in _CONTEXT_COLUMNS}
    columns["intensity"] = rows.levels(_decibels(track, sampler)).tolist()
    taken = {name.lower() for name in columns}
    for name in own[0].extras:
        title = f"{name}_info" if name.lower() in taken else name
        columns[title] = [token.extras[name] for token in own]
    return columns | {"_confidences": confidence.T.tolist()}


def _measured(
    track: Track, rows: Rows, sampler: Sampler, formants: dict[str, Array], confidence: Array
) -> dict[str, Array]:
    measured = {rows.plan.position: rows.positions, "time": rows.middles}
    measured |= {name: values for name, values in formants.items() if "_" not in name}
    for number, values in enumerate(sampler.between(track.bandwidths), 1):
        measured[f"B{number}"] = rows.contours(values)
    f0 = sampler.between(track.f0)
    measured["F0"] = rows.levels(np.where(np.isnan(f0), sampler.nearest(track.f0), f0))
    measured["ceiling"] = rows.levels(sampler.nearest(track.ceiling))
    measured["confidence"] = confidence.min(axis=0).round(4)
    if track.settings.get("bridge") or track.bridged.any():
        measured["bridged"] = ~rows.everywhere(~sampler.nearest(track.bridged))
    return measured | formants


def _decibels(track: Track, sampler: Sampler) -> Array:
    """Only for a track of ours. A Formant of Praat's holds an intensity that is no level."""
    if np.isnan(track.ceiling).all():
        return np.full(sampler.covered.shape, np.nan)
    power = sampler.between(track.intensity)
    return 10 * np.log10(np.where(power > 0, power, np.nan) / _AUDITORY_THRESHOLD**2)


def _reported_frames(track: Track) -> Array:
    """A recording is measured on the engine's frames, so `time_step` only spaces a full track."""
    step = track.settings.get("time_step")
    if step and abs(step - track.time_step) > 1e-6:
        return frame_times(track.start, track.end, step)
    return track.times


def _reasons(track: Track, rows: Rows, sampler: Sampler, missing: Array) -> list[str]:
    inside = rows.everywhere((rows.times >= track.start) & (rows.times <= track.end))
    facts = zip(missing.T.tolist(), rows.everywhere(sampler.covered), inside, strict=True)
    return [_reason(*fact) for fact in facts]


def _reason(missing: list[bool], covered: bool, inside: bool) -> str:
    if not any(missing):
        return ""
    if not all(missing):
        return ", ".join(f"F{n + 1}" for n in np.flatnonzero(missing)) + " not found"
    if not inside:
        return "outside the recording"
    return "no formants: silence or a gap" if covered else "the track has no frames here"
