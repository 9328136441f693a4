"""A vowel table's file, brought up to date with the decisions. The user's own cells stay."""

from __future__ import annotations

import math
import re
from pathlib import Path
from typing import Any

import pandas

from ..decisions.boundaries import Boundaries
from ..decisions.corrections import Corrections
from ..decisions.decision import Decisions
from ..decisions.twins import NOTE, as_measured
from ..errors import TvqcpError
from ..files import is_as_we_wrote_it, read_bytes, write_bytes
from ..summaries.normalization import SpeakerNorms
from ..tables.updating import Changes, can_update, updated
from ..tables.writing import Columns, count_rows, save_parts
from ..vowels.plan import POSITIONS
from ..vowels.table_files import open_vowel_table
from ..vowels.wide import is_wide, lengthened, widened

_NEEDED = ("file", "tier", "interval", "start", "end", "time", "F1", "F2", "doubtful")
_NORMALISED = re.compile(r"F\d+_(lobanov|nearey)")


class TableFile:
    def __init__(self, path: Path) -> None:
        self.path, self.content = path, read_bytes(path)
        self.opened = open_vowel_table(path, self.content)
        rows = self.opened.rows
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

    def update(self, decisions: Decisions, boundaries: Boundaries) -> None:
        old = self.opened.rows.to_dict("list")
        if not decisions.rows and "F1_measured" not in self.long_rows:
            return
        new = self._decided(decisions, boundaries)
        has_same_rows = count_rows(new) == count_rows(old)
        changes = _changes(old, new) if has_same_rows else None
        if changes == {}:
            return
        if changes and can_update(self.opened.table) and not is_as_we_wrote_it(self.path):
            write_bytes(self.path, updated(self.opened.table, self.content, changes))
        else:
            save_parts(self.path, [new], count_rows(new))

    def _decided(self, decisions: Decisions, boundaries: Boundaries) -> Columns:
        kept = [name for name in self.long_rows if not _NORMALISED.fullmatch(name)]
        columns = as_measured(self.long_rows[kept].to_dict("list"))
        columns = Corrections(decisions, boundaries).apply(columns)
        norms = SpeakerNorms(boundaries.plan)
        norms.add(columns)
        return widened(norms.apply(columns)) if self.is_wide else norms.apply(columns)


def _changes(old: Columns, new: Columns) -> Changes:
    changes: dict[int | str, dict[int, Any]] = {}
    for index, (title, before) in enumerate(old.items()):
        # A twin that no decision needs any more says the same as its column.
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
