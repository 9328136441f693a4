"""How far a vowel travels in the plane of F1 and F2 (Fox and Jacewicz 2009)."""

import numpy as np

from ..tables.writing import Columns, count_rows
from ..vowels.wide import token_groups


def with_trajectory_lengths(columns: Columns) -> Columns:
    """The sum of the distances from each point or bin to the next, in Hz."""
    positions = columns.get("point") or columns.get("bin")
    lengths = np.full(count_rows(columns), np.nan)
    if not positions or "F2" not in columns:
        return columns
    places = np.array([columns["F1"], columns["F2"]], float)
    for rows in (rows for rows in token_groups(columns) if len(rows) > 1):
        steps = np.diff(places[:, sorted(rows, key=positions.__getitem__)])
        lengths[rows] = np.hypot(*steps).sum()
    return columns | {"trajectory_length": lengths.tolist()}
