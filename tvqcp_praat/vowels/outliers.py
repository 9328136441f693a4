"""Tokens far from where the corpus's other tokens put them. They are flagged, never moved."""

from array import array

import numpy as np

from ..tables.writing import Columns
from ..tracks import DOUBTFUL, Array
from .doubt import UNUSUAL, in_words, joined
from .finding import named_vowels
from .parts import Part, Parts, Spool, Tables
from .plan import Plan
from .usual import Cells, Usual

_ENOUGH = 4  # tokens for a median that one wild token does not move
_NEAR, _FAR = 2.0, 4.0  # standard deviations, for a barely trusted formant and for a sure one
_PARTS = 5  # of a full track, each compared with the same part of other tokens


def with_unusual_marked(parts: Parts, plan: Plan) -> Tables:
    """Rows without records come from a table, and were marked when it was measured."""
    cells, members, values = Cells(), array("i"), array("f")
    for columns in (part.columns for part in parts if part.records):
        own_cells, hertz = _compared(columns, plan, cells)
        tokens = zip(columns["tier"], columns["interval"], own_cells.tolist(), strict=True)
        last_rows = list({token: row for row, token in enumerate(tokens)}.values())
        members.extend(own_cells[last_rows].tolist())
        values.extend(hertz[:, last_rows].T.ravel().tolist())
    if not members:
        return Spool(part.columns for part in parts)
    by_formant = np.array(values, float).reshape(len(members), -1).T
    usual = [Usual(cells, members, hertz, _ENOUGH) for hertz in by_formant]
    return Spool(_marked(part, plan, cells, usual) for part in parts)


def _marked(part: Part, plan: Plan, cells: Cells, usual: list[Usual]) -> Columns:
    own_cells, hertz = _compared(part.columns, plan, cells)
    distances = np.array([one.distance(own_cells, hertz[n]) for n, one in enumerate(usual)])
    by_row = [row for record in part.records for row in record.confidence]
    confidence = np.full(hertz.shape, np.nan)
    confidence[: len(by_row[0])] = np.transpose(by_row)
    odds = np.clip(confidence, 1e-6, 1 - 1e-6)
    limits = np.clip(np.log(odds / (1 - odds)) + 0.5, _NEAR, _FAR)
    unusual = (distances > limits) & (confidence >= DOUBTFUL)
    doubts = list(part.columns["doubt"])
    for row in np.flatnonzero(unusual.any(axis=0)):
        words = in_words((n + 1, UNUSUAL) for n in np.flatnonzero(unusual[:, row]).tolist())
        # In a table of DCT coefficients, the mean speaks for all of them.
        for same in range(row, row + (plan.dct or 1)):
            doubts[same] = joined([doubts[same], words])
    return part.columns | {"doubt": doubts, "doubtful": list(map(bool, doubts))}


def _compared(columns: Columns, plan: Plan, cells: Cells) -> tuple[Array, Array]:
    """Each row's cell, and its checked formants; NaN in a row that is compared with no other."""
    places, vowels = np.array(columns[plan.position], float), named_vowels(columns, plan)
    is_level = (places == 0 if plan.dct else ~np.isnan(places)) & (np.array(vowels) != "")
    places = np.minimum(places * _PARTS // 1, _PARTS - 1) if plan.full_track else places
    places = np.zeros(len(places)) if plan.chooses_moments else places
    absent = [np.nan] * len(places)
    hertz = np.array([columns.get(f"F{n + 1}", absent) for n in range(plan.check_formants)], float)
    own_cells = cells.of(columns["speaker"], zip(vowels, places.tolist(), strict=True))
    return own_cells, np.where(is_level, hertz, np.nan)
