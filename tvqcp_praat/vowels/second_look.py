"""A second look at each token whose F2 lies far from the other tokens of its vowel.

If the sound holds another peak that fits, that one is taken. Only F2 is asked about: asking about
F1 would pull centralised vowels open, and F3 says too little of the vowel.
"""

from array import array
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..engine.compensator.scale import to_places
from ..engine.readings import Reading, followed, own_formants, readings_at
from ..errors import inform
from ..tables.writing import Columns, rows_of, with_rows_replaced
from ..tracks import DOUBTFUL, Array, Track
from .doubt import SECOND_LOOK, joined
from .finding import named_vowels
from .frames import Frames, frames_of
from .parts import Part, Parts, Spool
from .plan import Plan
from .rows import measured_again
from .usual import Cells, Usual
from .wide import token_groups

_ENOUGH = 3  # tokens for a median
_FREE = 2.5  # standard deviations within which the label has no say at all
# Log odds. However far off a token lies, a clear sound outweighs its label. The label has up to
# twice this say where the track is unsure.
_MOST_SAY = 6.0
_OTHER_PEAK = 4.0  # bins; a nearer F2 is the same peak

_Token = tuple[int, list[int], int, Frames]  # its place in the part, its rows, and its cell


def with_second_look(parts: Parts, plan: Plan) -> Parts:
    cells, members, values = Cells(), array("i"), array("f")
    for part in parts if plan.second_look else ():
        for *_, cell, frames in _tokens(part, plan, cells):
            members.append(cell)
            values.extend([own_formants(frames.peaks, frames.middle)[1], frames.confidence_of(2)])
    if not members:
        return parts
    # The wrong peaks have drawn the medians toward them, so those are taken again without them.
    hertz, trust = np.reshape(values, (-1, 2)).T.astype(float)
    usual = Usual(cells, members, hertz, _ENOUGH, trust)
    tokens = (token for part in parts for token in _tokens(part, plan, cells))
    for index, (*_, cell, frames) in enumerate(tokens):
        if reading := _better_reading(frames, usual, cell):
            hertz[index] = reading.hertz[1]
    usual = Usual(cells, members, hertz, _ENOUGH, trust)
    looked = Spool(_looked_at(part, plan, cells, usual) for part in parts)
    firsts = ((part.columns, rows[0]) for part in looked for rows in token_groups(part.columns))
    flags = (columns["second_look"][row] for columns, row in firsts)
    if count := sum(flags):
        inform(
            f"at a second look, {count} of {len(members)} tokens took another peak as F2, one that "
            "fits their label; review them, or say --no-second-look"
        )
    return looked


def on_same_peak(track: Track, span: tuple[float, float], token: Columns, plan: Plan) -> Track:
    """For a token that had a second look, and is now measured between other boundaries."""
    [frames] = frames_of(track, [span])
    if frames is None or not (readings := readings_at(frames.peaks, frames.middle)):
        return track
    earlier = token["F2"][0] if plan.dct else np.median(token["F2"])
    apart = np.abs(to_places(np.array([one.hertz[1] for one in readings])) - to_places(earlier))
    return followed(frames.track, frames.peaks, frames.middle, readings[int(apart.argmin())])


def _tokens(part: Part, plan: Plan, cells: Cells) -> Iterator[_Token]:
    """Those that have a name and peaks."""
    if not part.records or "F2" not in part.columns:
        return
    vowels = named_vowels(part.columns, plan)
    own_cells = cells.of(part.columns["speaker"], vowels).tolist()
    for place, rows in enumerate(token_groups(part.columns)):
        if (frames := part.records[place].frames) and vowels[rows[0]]:
            yield place, rows, own_cells[rows[0]], frames


def _looked_at(part: Part, plan: Plan, cells: Cells, usual: Usual) -> Part:
    records, replacements = list(part.records), []
    for place, rows, cell, frames in _tokens(part, plan, cells):
        if reading := _better_reading(frames, usual, cell):
            old = rows_of(part.columns, rows)
            track = followed(frames.track, frames.peaks, frames.middle, reading)
            new = measured_again(old, (old["start"][0], old["end"][0]), track, plan)
            records[place] = replace(new.records[0], frames=None)
            replacements.append((rows, marked(old | new.columns)))
    columns = with_rows_replaced(part.columns, replacements) if replacements else part.columns
    return Part(columns, [replace(record, frames=None) for record in records])


def marked(token: Columns) -> Columns:
    doubts = [joined([doubt, f"F2 {SECOND_LOOK}"]) for doubt in token["doubt"]]
    flags = [True] * len(doubts)
    return token | {"doubt": doubts, "doubtful": flags, "second_look": flags}


def _better_reading(frames: Frames, usual: Usual, cell: int) -> Reading | None:
    own = own_formants(frames.peaks, frames.middle)
    if not usual.distance(cell, own[1]) > _FREE:
        return None
    readings = readings_at(frames.peaks, frames.middle)
    hertz = np.reshape([one.hertz for one in readings], (-1, 3))
    beyond = np.maximum(usual.distance(cell, hertz[:, 1]) - _FREE, 0)
    confidence = frames.confidence_of(2)
    pull = _MOST_SAY * (2 - confidence) * beyond**2 / (1 + beyond**2)
    scores = np.array([one.score for one in readings]) - pull
    is_other = np.abs(to_places(hertz[:, 1]) - to_places(own[1])) >= _OTHER_PEAK
    # A stray peak is damped. So a trusted F2 that is stronger than its rival is real, and stays.
    is_as_strong = [confidence < DOUBTFUL or not one.is_f2_weaker for one in readings]
    fits = is_other & np.array(is_as_strong, bool) & (beyond == 0) & _keeps_f1(hertz, own)
    if not fits.any() or scores[fits].max() <= scores[~is_other].max(initial=-np.inf):
        return None
    return readings[int(np.where(fits, scores, -np.inf).argmax())]


def _keeps_f1(hertz: Array, own: Array) -> Array:
    """F1 may change only where it was F1 and F2 in one, so that the old F2 becomes F3."""
    is_split = (hertz[:, 0] < own[0]) & (hertz[:, 1] > own[0]) & (hertz[:, 2] == own[1])
    return np.asarray((hertz[:, 0] == own[0]) | is_split)
