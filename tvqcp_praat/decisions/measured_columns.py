"""A column that decisions may change has a twin, `NAME_measured`, with what stood there before."""

import re

from ..labels.stress import split_stress
from ..tables.writing import Columns
from .decision import Span

NOTE = "review_note"
_VALUES = re.compile(r"[FB][1-9]\d*(_bark)?|doubt")


def twin(name: str) -> str:
    return f"{name}_measured"


def value_columns(columns: Columns) -> list[str]:
    return [name for name in columns if _VALUES.fullmatch(name)]


def labelled_span(columns: Columns, row: int) -> Span:
    """The interval in the user's own labels."""
    return Span(*(columns.get(twin(name), columns[name])[row] for name in ("start", "end")))


def as_measured(columns: Columns) -> Columns:
    """The table before any decision, except that moved boundaries take a recording to undo."""
    restorable = [name for name in (*value_columns(columns), "label") if twin(name) in columns]
    added = {NOTE, *map(twin, restorable)}
    restored = {name: values for name, values in columns.items() if name not in added}
    if "label" in restorable:
        restored = relabelled(restored, columns[twin("label")])
    restored |= {name: columns[twin(name)] for name in restorable}
    restored.setdefault("doubt", ["low confidence" if one else "" for one in columns["doubtful"]])
    if "doubt" in restorable:
        restored["doubtful"] = list(map(bool, restored["doubt"]))
    return restored | {"review": [""] * len(columns["file"])}


def relabelled(columns: Columns, labels: list[str]) -> Columns:
    """The column `stress` follows the labels that change."""
    changed = {"label": labels}
    if "stress" in columns:
        marks = split_stress(labels)
        rows = zip(columns["label"], labels, columns["stress"], strict=True)
        changed["stress"] = [stress if old == new else marks[new][1] for old, new, stress in rows]
    return columns | changed
