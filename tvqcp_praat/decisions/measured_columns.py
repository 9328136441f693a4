"""What was measured stays in the table beside a decision, in columns such as `F1_measured`."""

import math
from collections.abc import Sequence

from ..labels.marks import marks_of
from ..tables.writing import Columns
from ..vowels.columns import Scope, Unit, column_of, measured
from ..vowels.plan import Plan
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


def with_stress(columns: Columns, earlier_labels: list[str], plan: Plan) -> Columns:
    """The column `stress` follows the labels that have changed."""
    if "stress" not in columns:
        return columns
    marks = marks_of(columns["label"], plan.alphabet)
    return _where_relabelled(
        columns, earlier_labels, "stress", [marks[one].stress for one in columns["label"]]
    )


def with_new_classes(columns: Columns, earlier_labels: list[str], plan: Plan) -> Columns:
    if "vowel_class" not in columns:
        return columns
    labels = columns["label"]
    names = plan.classes.for_rows(columns, plan.alphabet) if plan.classes else labels
    classes = [name or label for name, label in zip(names, labels, strict=True)]
    return _where_relabelled(columns, earlier_labels, "vowel_class", classes)


def _where_relabelled(
    columns: Columns, earlier_labels: list[str], title: str, new: list[str]
) -> Columns:
    rows = zip(columns["label"], earlier_labels, columns[title], new, strict=True)
    cells = [old if label == earlier else cell for label, earlier, old, cell in rows]
    return columns | {title: cells}


def labelled_span(token: Columns) -> Span:
    """A decided token's interval in the user's own labels."""
    return Span(*(token.get(measured(name), token[name])[0] for name in ("start", "end")))
