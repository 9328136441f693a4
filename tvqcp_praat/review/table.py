"""The table under review, as numbered tokens."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas

from ..decisions.boundaries import Boundaries, Tracks
from ..decisions.corrections import Corrections
from ..decisions.decision import Decision, Decisions
from ..decisions.matching import reach
from ..decisions.twins import as_measured, twin
from ..files import stamp_of
from ..labels.stress import without_stress
from ..speakers.names import file_key
from ..tables.writing import Columns, rows_of
from ..vowels.plan import POSITIONS, plan_of
from ..vowels.settings_file import read_settings
from ..vowels.wide import token_groups
from .table_file import TableFile

_TOKEN = "_token"


class Outcome(NamedTuple):
    """What the chart and the filters show of a decided token."""

    review: str
    F1: float
    F2: float
    doubt: str
    vowel: str
    span: tuple[float, float]


class Placing(NamedTuple):
    owned: dict[int, list[Decision]]  # by token; the last one holds
    outdated: set[Decision]
    outcomes: dict[int, Outcome]
    corrections: Corrections  # it knows what did not fit


class ReviewedTable:
    def __init__(self, path: Path, tracks: Tracks) -> None:
        self.path, self.stamp = path, stamp_of(path)
        self.record, self.rows = read_settings(path), TableFile(path).long_rows
        self.position = next(name for name in POSITIONS if name in self.rows)
        positions = {self.position: self.rows[self.position].drop_duplicates().tolist()}
        recorded = self.record.get("measure") or {}
        self.plan = plan_of(dict.fromkeys(self.rows, []) | positions, recorded)
        self.boundaries = Boundaries(self.plan, tracks)
        tokens = self.rows.groupby(["file", "tier", "interval", "start"], sort=False, dropna=False)
        self.owners = tokens.ngroup().to_numpy()
        self.count = int(self.owners.max()) + 1

    def first(self, name: str) -> pandas.Series:
        """A column as it was before any decision."""
        return self.rows[twin(name) if twin(name) in self.rows else name]

    def has_same_tokens(self, other: ReviewedTable) -> bool:
        """With the same values, so that what a page shows of one is true of the other."""
        formants = self.rows.filter(regex=r"^F[1-9]\d*$")
        names = "file", "tier", "label", "start", "end", "time", *formants
        if any(name not in other.rows for name in names):
            return False
        return all(self.first(name).equals(other.first(name)) for name in names)

    def listing(self) -> str:
        """As JSON: what the chart and the filters need of each token, as it was first measured."""
        rows = self.rows
        doubt = rows["doubtful"].map({True: "low confidence", False: ""})
        doubt = self.first("doubt") if "doubt" in rows else doubt
        middles = self._middle_first(rows).groupby(self.owners).idxmin().to_numpy()
        doubted = (doubt != "").groupby(self.owners).idxmax().to_numpy()
        confidence = rows.get("confidence", pandas.Series(0, rows.index))
        columns = {
            "speaker": rows["speaker"].iloc[middles],
            "vowel": self.first("label").iloc[middles].map(self._vowels),
            "F1": self.first("F1").iloc[middles],
            "F2": self.first("F2").iloc[middles],
            "doubt": doubt.iloc[doubted],
            "confidence": 1000 * confidence.groupby(self.owners).min(),
        }
        as_json = {"orient": "values", "double_precision": 0}
        texts = {name: own.to_json(**as_json) for name, own in columns.items()}
        return "{" + ",".join(f'"{name}":{text}' for name, text in texts.items()) + "}"

    def tokens(self, numbers: Sequence[int], decisions: list[Decision]) -> dict[int, Columns]:
        """Each token's rows, with the decisions applied."""
        corrections = Corrections(Decisions("", decisions), self.boundaries)
        return _by_token(corrections.apply(self._columns(np.isin(self.owners, numbers))))

    def token(self, number: int, decision: Decision | None = None) -> Columns:
        return self.tokens([number], [decision] if decision else [])[number]

    def placing(self, decisions: Decisions) -> Placing:
        """Which token each decision is about, and what becomes of that token."""
        corrections = Corrections(decisions, self.boundaries)
        columns = self._columns(self._near(corrections))
        placing = Placing({}, set(), {}, corrections)
        for rows, decision, is_outdated in corrections.ranked_matches(columns):
            placing.owned.setdefault(columns[_TOKEN][rows[0]], []).append(decision)
            if is_outdated:
                placing.outdated.add(decision)
        for number, token in _by_token(corrections.apply(columns)).items():
            if number in placing.owned:
                placing.outcomes[number] = self._outcome(token)
        return placing

    def _outcome(self, token: Columns) -> Outcome:
        span, label = (token["start"][0], token["end"][0]), token["label"][0]
        middle = 0 if self.plan.dct else np.abs(np.subtract(token["time"], np.mean(span))).argmin()
        vowel = self._vowels.get(label) or without_stress([*self._vowels, label])[label]
        values = (token[name][middle] for name in ("review", "F1", "F2"))
        return Outcome(*values, max(token["doubt"], key=len), vowel, span)  # type: ignore[call-arg]

    @cached_property
    def _vowels(self) -> dict[str, str]:
        return without_stress(self.first("label").unique())

    def _near(self, corrections: Corrections) -> Any:
        """The rows that the decisions may be about. Most of a large table is spared."""
        files = [one for one in self.rows["file"].unique() if file_key(one) in corrections.by_file]
        earliest, latest = np.sort(np.reshape(list(map(reach, corrections.rows)), (-1, 2)).T)
        begun = np.searchsorted(earliest, self.first("end"), "right")
        ended = np.searchsorted(latest, self.first("start"))
        return self.rows["file"].isin(files).to_numpy() & (begun > ended)

    def _columns(self, is_wanted: Any) -> Columns:
        rows = self.rows[is_wanted].assign(**{_TOKEN: self.owners[is_wanted]})
        return as_measured(rows.sort_values([_TOKEN, self.position]).to_dict("list"))

    def _middle_first(self, rows: pandas.DataFrame) -> pandas.Series:
        """Least for the row that stands for its token."""
        if self.plan.dct:
            return rows["coefficient"]
        return (rows["time"] - (rows["start"] + rows["end"]) / 2).abs().round(6).fillna(0)


def _by_token(columns: Columns) -> dict[int, Columns]:
    return {columns[_TOKEN][rows[0]]: rows_of(columns, rows) for rows in token_groups(columns)}
