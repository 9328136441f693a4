"""The table under review, as tokens, and that table brought up to date with the decisions."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

import numpy as np
import pandas

from ..decisions.corrections import Corrections, as_measured
from ..decisions.review_file import Decision, Decisions
from ..errors import TvqcpError
from ..labels.stress import without_stress
from ..speakers.names import file_key
from ..summaries.normalization import SpeakerNorms
from ..tables.writing import Columns, save_parts
from ..vowels.plan import POSITIONS, plan_of
from ..vowels.settings_file import read_settings
from ..vowels.table_files import read_vowel_table
from ..vowels.wide import is_wide, lengthened, widened

_NEEDED = ("file", "tier", "interval", "start", "end", "time", "F1", "F2", "doubtful")


class ReviewedTable:
    def __init__(self, path: Path) -> None:
        self.path, self.record = path, read_settings(path)
        self.rows, self.is_wide = _long_table(path)
        self.position = next(name for name in POSITIONS if name in self.rows)
        layout = self.rows[[self.position]].drop_duplicates().to_dict("list")
        self.plan = plan_of(dict.fromkeys(self.rows, []) | layout, self.record.get("measure") or {})
        self.owners = (
            self.rows.groupby(["file", "tier", "interval", "start"], sort=False, dropna=False).ngroup().to_numpy()
        )
        self.count = int(self.owners.max()) + 1

    def listing(self) -> str:
        """As JSON: what the chart and the filters need of each token, as it was first measured."""
        rows = self.rows
        first = {name: rows.get(f"{name}_measured", rows.get(name)) for name in ("F1", "F2", "doubt")}
        doubt = first["doubt"] if "doubt" in rows else rows["doubtful"].map({True: "low confidence", False: ""})
        middles = self.middle_first(rows).groupby(self.owners).idxmin().to_numpy()
        labels = rows["label"].iloc[middles]
        columns = {
            "speaker": rows["speaker"].iloc[middles],
            "vowel": labels.map(without_stress(labels.unique())),
            "F1": first["F1"].iloc[middles],
            "F2": first["F2"].iloc[middles],
            "doubt": doubt.iloc[(doubt != "").groupby(self.owners).idxmax().to_numpy()],
            "confidence": (rows.get("confidence", 0 * rows["start"]).groupby(self.owners).min() * 1000),
        }
        parts = (f'"{name}":{values.to_json(orient="values", double_precision=0)}' for name, values in columns.items())
        return "{" + ",".join(parts) + "}"

    def middle_first(self, rows: pandas.DataFrame) -> pandas.Series:
        """Least for the row that stands for its token."""
        if self.plan.dct:
            return rows["coefficient"]
        return (rows["time"] - (rows["start"] + rows["end"]) / 2).abs().round(6).fillna(0)

    def token(self, number: int, decision: Decision | None = None) -> Columns:
        """One token's rows, with the decision applied."""
        rows = self.rows.iloc[np.flatnonzero(self.owners == number)].sort_values(self.position)
        corrections = Corrections(Decisions("", [decision] if decision else []), self.plan)
        return corrections.apply(as_measured(rows.to_dict("list")))

    def outcomes(self, decisions: Decisions) -> tuple[dict[int, list[Decision]], dict[int, list[Any]], list[str]]:
        """For each decided token its decisions and its outcome, and the decisions that fit no token."""
        corrections = Corrections(decisions, self.plan)
        files = [file for file in self.rows["file"].unique() if file_key(file) in corrections.by_file]
        rows = self.rows.assign(_token=self.owners, _rank=self.middle_first(self.rows))[self.rows["file"].isin(files)]
        times = np.sort([decision.time for decision in decisions.rows])
        rows = rows[np.searchsorted(times, rows["start"] - 1e-3) < np.searchsorted(times, rows["end"] + 1e-3)]
        columns = as_measured(rows.sort_values("_rank", kind="stable").to_dict("list"))
        applied, owned, outcomes = corrections.apply(columns), dict[int, list[Decision]](), {}
        for (first, *_), decision in corrections.matches(columns):
            owned.setdefault(columns["_token"][first], []).append(decision)
            outcomes[columns["_token"][first]] = [applied[name][first] for name in ("review", "F1", "F2")]
        return owned, outcomes, corrections.unplaced()

    def outcome(self, columns: Columns) -> list[Any]:
        middle = self.middle_first(pandas.DataFrame(columns)).argmin()
        return [columns[name][middle] for name in ("review", "F1", "F2")]

    def update_file(self, decisions: Decisions) -> None:
        """The file is read afresh, so that columns which the user has added meanwhile stay."""
        rows, wide = _long_table(self.path)
        if not decisions.rows and "F1_measured" not in rows:
            return
        columns = rows.to_dict("list")
        plan = plan_of(columns, self.record.get("measure") or {})
        columns = {name: values for name, values in columns.items() if not re.fullmatch(r"F\d+_(lobanov|nearey)", name)}
        columns, norms = Corrections(decisions, plan).apply(as_measured(columns)), SpeakerNorms(plan)
        norms.add(columns)
        columns = widened(norms.apply(columns)) if wide else norms.apply(columns)
        save_parts(self.path, [columns], len(columns["file"]))


def _long_table(path: Path) -> tuple[pandas.DataFrame, bool]:
    rows = read_vowel_table(path)
    wide = is_wide(list(rows))
    rows = pandas.DataFrame(lengthened(rows.to_dict("list"))) if wide else rows
    lacking = [name for name in _NEEDED if name not in rows] + ["point"] * (not set(POSITIONS) & set(rows))
    if lacking:
        raise TvqcpError(f"{path}: it has no column {lacking[0]}; review the table as `tvqcp measure` wrote it")
    rows = rows.dropna(subset=["start", "end"]).reset_index(drop=True)  # a spreadsheet may leave empty rows
    return rows, wide
