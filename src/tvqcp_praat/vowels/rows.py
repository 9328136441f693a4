"""One recording's rows of a vowel table, from its track and its tokens."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..labels.alphabets import stress_of
from ..labels.tokens import Token
from ..tables.writing import Columns
from ..tracks import Array, Sampler, Track, frame_times
from .doubt import OVERLAP, joined, row_doubts
from .plan import Plan
from .sampling import Rows, formant_columns, steadiest

_TOKEN_COLUMNS = ("tier", "interval", "label", "word", "previous", "next", "start", "end")


def token_rows(track: Track, tokens: Sequence[Token], plan: Plan, file: str, own_channel: bool = False) -> Columns:
    """The track has been through `doubt.judged`. Others do not disturb a speaker who has an `own_channel`."""
    spans = [(token.start, token.end) for token in tokens]
    steady = [steadiest(track, *span) for span in spans] if plan.is_steady else None
    rows = Rows.of(spans, plan, track.time_step, _reported_frames(track), steady)
    sampler, own = Sampler(track, rows.times), [tokens[owner] for owner in rows.owners]
    formants = formant_columns(rows, sampler, track.frequencies)
    missing = np.isnan([formants[f"F{n + 1}"] for n in range(track.n_formants)])
    confidence, doubts = row_doubts(track, rows, sampler, missing)
    overlaps = [bool(token.overlapping) for token in own]
    doubts = [
        joined([d, OVERLAP]) if mixed and not own_channel else d for d, mixed in zip(doubts, overlaps, strict=True)
    ]

    measured = {plan.position: rows.positions, "time": rows.middles}
    measured |= {name: values for name, values in formants.items() if "_" not in name}
    measured |= {f"B{n}": rows.contours(values) for n, values in enumerate(sampler.between(track.bandwidths), 1)}
    f0 = sampler.between(track.f0)
    measured["F0"] = rows.levels(np.where(np.isnan(f0), sampler.nearest(track.f0), f0))
    measured |= {"ceiling": rows.levels(sampler.nearest(track.ceiling)), "confidence": confidence.min(axis=0).round(4)}
    if track.settings.get("bridge") or track.bridged.any():
        measured["bridged"] = ~rows.everywhere(~sampler.nearest(track.bridged))
    outside = ~rows.everywhere((rows.times >= track.start) & (rows.times <= track.end))
    facts = zip(missing.T.tolist(), rows.everywhere(sampler.covered), outside, strict=True)

    columns: Columns = {"file": [file] * len(own), "speaker": [token.speaker for token in own]}
    columns |= {name: [getattr(token, name) for token in own] for name in _TOKEN_COLUMNS}
    columns["duration"] = [round(token.end - token.start, 9) for token in own]
    columns |= {name: values.tolist() for name, values in (measured | formants).items()}
    columns |= {"doubtful": list(map(bool, doubts)), "overlap": overlaps, "reason": [_reason(*fact) for fact in facts]}
    columns |= {"doubt": doubts, "review": [""] * len(own), "stress": [stress_of(token.label) for token in own]}
    columns |= {name: [getattr(token, name) for token in own] for name in ("previous_word", "next_word")}
    taken = {name.lower() for name in columns}
    columns |= {
        name + "_info" * (name.lower() in taken): [token.extras[name] for token in own] for name in own[0].extras
    }
    return columns | {"_confidences": confidence.T.tolist()}


def _reported_frames(track: Track) -> Array:
    """A recording is measured on the engine's own frames, so `time_step` only chooses a full track's rows."""
    step = track.settings.get("time_step")
    return frame_times(track.start, track.end, step) if step and abs(step - track.time_step) > 1e-6 else track.times


def _reason(missing: list[bool], covered: bool, outside: bool) -> str:
    if not any(missing):
        return ""
    if not all(missing):
        return ", ".join(f"F{n + 1}" for n in np.flatnonzero(missing)) + " not found"
    if outside:
        return "outside the recording"
    return "no formants: silence or a gap" if covered else "the track has no frames here"
