"""One recording's rows of a vowel table, from its track and its tokens."""

from collections.abc import Sequence
from dataclasses import fields, replace

import numpy as np

from ..labels.tokens import Token
from ..tables.writing import Columns
from ..tracks import Array, Sampler, Track, frame_times
from .columns import in_order, parsed
from .doubt import DAMAGED, MISALIGNED, OVERLAP, is_damaged, joined, row_doubts
from .frames import frames_of
from .moments import moments
from .parts import Part, Record
from .plan import Plan
from .sampling import Rows, formant_columns

_AUDITORY_THRESHOLD = 2e-5  # Pa; Praat takes samples as Pascal, and gives dB above this
# A token's fields are its columns, where the table has one of that name.
_OF_TOKEN = [field.name for field in fields(Token) if parsed(field.name).is_ours]
_CONTEXT = ("label", "previous", "next", "place_in_word")  # these may choose where it is measured


def token_rows(track: Track, tokens: Sequence[Token], plan: Plan, file: str) -> Part:
    """The track has been through `doubt.judged`."""
    spans = [(token.start, token.end) for token in tokens]
    own_points = moments(track, tokens, plan) if plan.chooses_moments else None
    rows = Rows.of(spans, plan, track.time_step, _reported_frames(track), own_points)
    sampler, own = Sampler(track, rows.times), [tokens[owner] for owner in rows.owners]
    formants = formant_columns(rows, sampler, track.frequencies)
    missing = np.isnan([formants[f"F{n + 1}"] for n in range(track.n_formants)])
    confidence, doubts = row_doubts(track, rows, sampler, missing)
    damaged = [is_damaged(track, *span) for span in spans]
    for row, (owner, token) in enumerate(zip(rows.owners, own, strict=True)):
        if damaged[owner]:
            doubts[row] = DAMAGED
        elif token.hears_other or token.fits_poorly:
            of_whole = OVERLAP * token.hears_other, MISALIGNED * token.fits_poorly
            doubts[row] = joined([doubts[row], *of_whole])

    columns: Columns = {"file": [file] * len(own)}
    columns |= {name: [getattr(token, name) for token in own] for name in _OF_TOKEN}
    names = _token_names(tokens, file)
    columns["token"] = [names[owner] for owner in rows.owners]
    columns["duration"] = [round(token.end - token.start, 9) for token in own]
    columns["overlap"] = [bool(token.overlapping) for token in own]
    values = formants | _other_values(track, rows, sampler)
    columns |= {name: array.tolist() for name, array in values.items()}
    columns["confidence"] = confidence.min(axis=0).round(4).tolist()
    columns["reason"] = _reasons(track, rows, sampler, missing)
    columns |= {"doubt": doubts, "doubtful": list(map(bool, doubts)), "review": [""] * len(own)}
    columns["second_look"] = [False] * len(own)
    taken = {name.lower() for name in columns}
    for name in own[0].extras:
        title = f"{name}_info" if name.lower() in taken or parsed(name).is_ours else name
        columns[title] = [token.extras[name] for token in own]
    by_token = np.split(confidence.T, np.flatnonzero(np.diff(rows.owners)) + 1)
    frames = frames_of(track, spans) if plan.second_look else [None] * len(spans)
    records = [Record(one.tolist(), own) for one, own in zip(by_token, frames, strict=True)]
    return Part(in_order(columns), records)


def measured_again(token: Columns, span: tuple[float, float], track: Track, plan: Plan) -> Part:
    """The columns of one token that follow its boundaries, from this stretch of a track."""
    doubt = token["doubt"][0]
    context = {name: token[name][0] for name in _CONTEXT if name in token}
    stretch = replace(Token("", "", 0, 0, "", *span), **context)
    stretch = replace(stretch, hears_other=OVERLAP in doubt, fits_poorly=MISALIGNED in doubt)
    part = token_rows(track, [stretch], plan, "")
    names = (name for name in part.columns if parsed(name).column.follows_boundaries)
    columns = {name: part.columns[name] for name in names}
    return Part(columns, part.records)


def _token_names(tokens: Sequence[Token], file: str) -> list[str]:
    """By the start, and not the interval's number, which changes with any earlier boundary."""
    names = [f"{file}_t{one.tier_index + 1}_{one.start:.3f}" for one in tokens]
    repeats = [name == last for name, last in zip(names, ["", *names], strict=False)]
    return [
        name + f"_{one.interval}" * again
        for name, one, again in zip(names, tokens, repeats, strict=True)
    ]


def _other_values(track: Track, rows: Rows, sampler: Sampler) -> dict[str, Array]:
    values = {rows.plan.position: rows.positions, "time": rows.middles}
    for number, widths in enumerate(sampler.between(track.bandwidths), 1):
        values[f"B{number}"] = rows.contours(widths)
    f0 = sampler.between(track.f0)
    values["F0"] = rows.levels(np.where(np.isnan(f0), sampler.nearest(track.f0), f0))
    values["ceiling"] = rows.levels(sampler.nearest(track.ceiling))
    values["intensity"] = rows.levels(_decibels(track, sampler))
    if track.settings.get("bridge") or track.bridged.any():
        values["bridged"] = ~rows.everywhere(~sampler.nearest(track.bridged))
    return values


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
