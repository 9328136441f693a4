"""A vowel table's file: the rows as they were measured, and new cells for it. The user's stay."""

import math
from pathlib import Path
from typing import Any

import pandas

from ..decisions.boundaries import Boundaries, span_of, token_key, with_values
from ..decisions.measured_columns import NOTE, with_stress
from ..errors import TvqcpError
from ..files import is_as_we_wrote_it, read_bytes, stamp_of, write_bytes
from ..tables.updating import Changes, updated
from ..tables.writing import Columns, rows_of, save_parts, with_rows_replaced
from ..vowels.columns import POSITIONS, column_of, parsed
from ..vowels.table_files import open_vowel_table, read_vowel_table
from ..vowels.wide import is_wide, lengthened, token_groups

_NEEDED = ("file", "tier", "interval", "start", "end", "time", "F1", "F2", "doubtful")


class TableFile:
    def __init__(self, path: Path) -> None:
        self.path, self.stamp, rows = path, stamp_of(path), read_vowel_table(path)
        self.is_wide = is_wide(list(rows))
        self.long_rows = rows
        if self.is_wide:
            self.long_rows = pandas.DataFrame(lengthened(rows.to_dict("list")))
        lacking = [name for name in _NEEDED if name not in self.long_rows]
        if not set(POSITIONS) & set(self.long_rows):
            lacking.append("point")
        if lacking:
            raise TvqcpError(
                f"{path}: it has no column {lacking[0]}; "
                "review the table as `tvqcp measure` wrote it"
            )

    def measured_rows(self, boundaries: Boundaries) -> pandas.DataFrame:
        """From the columns such as `F1_measured`, and from the moves that `boundaries` knows."""
        shown = self.long_rows
        kept = {parsed(one).name: shown[one] for one in shown if parsed(one).is_measured}
        added = [one for one in shown if parsed(one).is_measured or column_of(one).derived]
        rows = shown.drop(columns=added).assign(review="", **kept)
        if "doubt" not in rows:  # the first release did not say why
            rows["doubt"] = rows["doubtful"].map({True: "low confidence", False: ""})
        if not kept and not boundaries.moves:
            return rows
        rows["doubtful"] = rows["doubt"] != ""
        columns = with_stress(rows.to_dict("list"), shown["label"].tolist(), boundaries.plan)
        moves = (rows[["start", "end"]] - shown[["start", "end"]]).abs().max(axis=1)
        columns = _before_moving(columns, (moves > 1e-6).tolist(), boundaries)
        return _with_shortened(columns, boundaries)


def update_table(path: Path, new: Columns) -> None:
    content, is_ours = read_bytes(path), is_as_we_wrote_it(path)
    if not is_ours:
        opened = open_vowel_table(path, content)
        old = opened.rows.to_dict("list")
        has_same_rows = all(old[name] == new[name] for name in ("file", "tier", "interval"))
        if has_same_rows and not (changes := _changes(old, new)):
            return
        if has_same_rows and (changed := updated(opened.table, content, changes)):
            return write_bytes(path, changed)
    save_parts(path, [new])


def _before_moving(columns: Columns, is_moved: list[bool], boundaries: Boundaries) -> Columns:
    """A move that the settings file does not hold, as an earlier release's, needs the recording."""
    groups = [rows for rows in token_groups(columns) if is_moved[rows[0]]]
    tokens = [rows_of(columns, rows) for rows in groups]
    unknown = [token for token in tokens if token_key(token) not in boundaries.moves]
    again = boundaries.moved([(token, span_of(token)) for token in unknown])
    before = {key: move.before for key, move in boundaries.moves.items()}
    before |= {token_key(token): token for token in again}
    restored = [with_values(token, before[token_key(token)]) for token in tokens]
    return with_rows_replaced(columns, zip(groups, restored, strict=True))


def _with_shortened(columns: Columns, boundaries: Boundaries) -> pandas.DataFrame:
    """With the vowels that left the table since a move made them too short, each in its place."""
    rows = pandas.DataFrame(columns)
    present = set(zip(columns["file"], columns["tier"], columns["interval"], strict=True))
    gone = [move.before for key, move in boundaries.moves.items() if key[:3] not in present]
    if not gone or not boundaries.plan.min_duration:
        return rows
    others = (pandas.DataFrame(one).reindex(columns=rows.columns) for one in gone)
    rows = pandas.concat([rows, *others])
    rows["_tier"] = rows.groupby(["file", "tier"], sort=False).ngroup()
    in_order = rows.sort_values(["_tier", "interval"], kind="stable", ignore_index=True)
    return in_order.drop(columns="_tier")


def _changes(old: Columns, new: Columns) -> Changes:
    changes: dict[int | str, dict[int, Any]] = {}
    for index, (title, before) in enumerate(old.items()):
        # A column of measured values that no decision needs any more says the same as its own.
        unneeded = [""] * len(before) if title == NOTE else new.get(title.replace("_measured", ""))
        cells = enumerate(zip(before, new.get(title) or unneeded or before, strict=True))
        if differing := {row: now for row, (was, now) in cells if not _is_same(was, now)}:
            changes[index] = differing
    return changes | {title: dict(enumerate(new[title])) for title in new if title not in old}


def _is_same(first: Any, second: Any) -> bool:
    """Numbers are written with ten digits."""
    if first == second or (first != first and second != second):
        return True
    are_numbers = isinstance(first, float) and isinstance(second, float)
    return are_numbers and math.isclose(first, second, rel_tol=1e-7, abs_tol=1e-7)
