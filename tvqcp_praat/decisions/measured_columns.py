"""What was measured stays in the table beside a decision, in columns such as `F1_measured`."""

import math
from collections.abc import Sequence

from ..labels.stress import split_stress
from ..tables.writing import Columns
from ..vowels.columns import Scope, Unit, column_of, measured
from .decision import Span

NOTE = "review_note"


def kept_beside(decided: Columns, original: Columns, names: Sequence[str]) -> Columns:
    """One token's decided rows, with these columns of its original ones."""
    if "proportion" not in original:
        return decided | {measured(name): original[name] for name in names}
    # Between other boundaries a full track has other frames, of which some were never measured.
    rows = {round(time, 6): row for row, time in enumerate(original["time"])}
    places = [rows.get(round(time, 6)) for time in decided["time"]]
    kept = {}
    for name in names:
        column, values = column_of(name), original[name]
        nothing = "" if column.unit is Unit.TEXT else math.nan
        absent = values[0] if column.scope is Scope.TOKEN else nothing
        kept[measured(name)] = [absent if row is None else values[row] for row in places]
    return decided | kept


def with_stress(columns: Columns, earlier_labels: list[str]) -> Columns:
    """The column `stress` follows the labels that have changed."""
    if "stress" not in columns:
        return columns
    marks, stress = split_stress(columns["label"]), list(columns["stress"])
    for row, label in enumerate(columns["label"]):
        stress[row] = stress[row] if label == earlier_labels[row] else marks[label][1]
    return columns | {"stress": stress}


def labelled_span(token: Columns) -> Span:
    """A decided token's interval in the user's own labels."""
    return Span(*(token.get(measured(name), token[name])[0] for name in ("start", "end")))
