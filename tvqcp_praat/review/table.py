"""The table under review, as numbered tokens."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas

from ..decisions.boundaries import Boundaries, Tracks
from ..decisions.corrections import Corrections
from ..decisions.decision import Decision, Decisions
from ..decisions.matching import reach
from ..files import stamp_of
from ..labels.marks import vowels_of
from ..measuring.finishing import finished
from ..speakers.names import file_key
from ..tables.writing import Columns, rows_of
from ..vowels.classes import vowel_names
from ..vowels.columns import POSITIONS, formants_among
from ..vowels.doubt import joined
from ..vowels.parts import Part
from ..vowels.plan import plan_of
from ..vowels.settings_file import update_settings
from ..vowels.verdicts import EXCLUDED
from ..vowels.wide import token_groups
from .shown_formants import Shown
from .table_file import TableFile, update_table

_TOKEN = "_token"


class Outcome(NamedTuple):
    """What the chart and the filters show of a decided token."""

    review: str
    F1: float
    F2: float
    doubt: str
    vowel: str
    span: tuple[float, float]

    @property
    def is_open(self) -> bool:
        """A decision that leaves a doubt does not finish the vowel."""
        return not self.review or (self.review != EXCLUDED and bool(self.doubt))


class Placing(NamedTuple):
    owned: dict[int, list[Decision]]  # by token; the last one holds
    outdated: set[Decision]
    outcomes: dict[int, Outcome]
    corrections: Corrections  # it knows what did not fit


class ReviewedTable:
    """`rows` are as they were measured, and `owners` has the number of each one's token."""

    def __init__(self, file: TableFile, record: dict[str, Any], tracks: Tracks) -> None:
        self.path, self.stamp, shown = file.path, file.stamp, file.long_rows
        self.holds_decisions = "review" in shown and bool((shown["review"] != "").any())
        self.position = next(name for name in POSITIONS if name in shown)
        positions = {self.position: shown[self.position].drop_duplicates().tolist()}
        recorded = record.get("measure") or {}
        self.plan = plan_of(dict.fromkeys(shown, []) | positions, recorded, file.is_wide)
        self.boundaries = Boundaries(self.plan, tracks, record.get("moves", ()))
        self.rows = file.measured_rows(self.boundaries)
        tokens = self.rows.groupby(["file", "tier", "interval", "start"], sort=False, dropna=False)
        self.owners = tokens.ngroup().to_numpy()
        self.count = int(self.owners.max()) + 1

    def save(self, decisions: Decisions) -> None:
        """Brings the file up to date."""
        measured = Part(self.rows.to_dict("list"))
        [new] = finished([measured], self.plan, Corrections(decisions, self.boundaries))
        if moves := self.boundaries.recorded():
            update_settings(self.path, **moves)
        update_table(self.path, new)
        self.stamp = stamp_of(self.path)

    def has_same_tokens(self, other: ReviewedTable) -> bool:
        """With the same values, so that what a page shows of one is true of the other."""
        names = ["file", "tier", "label", "start", "end", "time", *formants_among(self.rows)]
        if not set(names) <= set(other.rows):
            return False
        # A table's numbers have ten digits, and those that the settings file keeps have all.
        return bool(self.rows[names].round(5).equals(other.rows[names].round(5)))

    def listing(self) -> str:
        """As JSON: what the chart and the filters need of each token, as it was first measured."""
        rows = self.rows
        middles = self._middle_first(rows).groupby(self.owners).idxmin().to_numpy()
        doubted = rows["doubt"] != ""
        doubts = pandas.Series("", range(self.count), dtype=object)
        by_token: dict[int, list[str]] = {}
        for owner, doubt in zip(self.owners[doubted].tolist(), rows["doubt"][doubted], strict=True):
            by_token.setdefault(owner, []).append(doubt)
        doubts[list(by_token)] = list(map(joined, by_token.values()))
        confidence = rows.get("confidence", pandas.Series(0, rows.index))
        columns = {
            "speaker": rows["speaker"].iloc[middles],
            "vowel": pandas.Series(vowel_names(rows.iloc[middles])),
            "F1": rows["F1"].iloc[middles],
            "F2": rows["F2"].iloc[middles],
            "doubt": doubts,
            "confidence": 1000 * confidence.groupby(self.owners).min(),
        }
        as_json = {"orient": "values", "double_precision": 0}
        texts = {name: own.to_json(**as_json) for name, own in columns.items()}
        return "{" + ",".join(f'"{name}":{text}' for name, text in texts.items()) + "}"

    def tokens(self, decisions: dict[int, Decision | None]) -> dict[int, Shown]:
        """Both go by the token's number."""
        columns = self._columns(np.isin(self.owners, list(decisions)))
        made = [one for one in decisions.values() if one]
        moves = [replace(one, values={}, contours={}) for one in made]
        decided, undecided = (
            _by_token(Corrections(Decisions("", own), self.boundaries).laid_over(columns))
            for own in (made, moves)
        )
        return {n: Shown(decided[n], undecided[n], decisions[n]) for n in decisions}

    def placing(self, decisions: Decisions) -> Placing:
        """Which token each decision is about, and what becomes of that token."""
        corrections = Corrections(decisions, self.boundaries)
        columns = self._columns(self._near(corrections))
        placing = Placing({}, set(), {}, corrections)
        for rows, decision, is_outdated in corrections.ranked_matches(columns):
            placing.owned.setdefault(columns[_TOKEN][rows[0]], []).append(decision)
            if is_outdated:
                placing.outdated.add(decision)
        for number, token in _by_token(corrections.laid_over(columns)).items():
            if number in placing.owned:
                placing.outcomes[number] = self._outcome(token)
        return placing

    def _outcome(self, token: Columns) -> Outcome:
        span = token["start"][0], token["end"][0]
        middle = 0 if self.plan.dct else np.abs(np.subtract(token["time"], np.mean(span))).argmin()
        vowel = vowel_names(token, self._vowels)[0]
        values = (token[name][middle] for name in ("review", "F1", "F2"))
        return Outcome(*values, joined(token["doubt"]), vowel, span)  # type: ignore[call-arg]

    @cached_property
    def _vowels(self) -> dict[str, str]:
        return vowels_of(self.rows["label"].unique())

    @cached_property
    def _file_keys(self) -> dict[str, str]:
        return {file: file_key(file) for file in self.rows["file"].unique()}

    def _near(self, corrections: Corrections) -> Any:
        """The rows that the decisions may be about. Most of a large table is spared."""
        files = [file for file, key in self._file_keys.items() if key in corrections.by_file]
        earliest, latest = np.sort(np.reshape(list(map(reach, corrections.rows)), (-1, 2)).T)
        begun = np.searchsorted(earliest, self.rows["end"], "right")
        ended = np.searchsorted(latest, self.rows["start"])
        return self.rows["file"].isin(files).to_numpy() & (begun > ended)

    def _columns(self, is_wanted: Any) -> Columns:
        rows = np.flatnonzero(is_wanted)
        rows = rows[np.lexsort((self._arrays[self.position][rows], self.owners[rows]))]
        return {name: values[rows].tolist() for name, values in self._arrays.items()}

    @cached_property
    def _arrays(self) -> dict[str, Any]:
        """pandas would take longer to choose a few rows than a key may."""
        return {name: own.to_numpy() for name, own in self.rows.items()} | {_TOKEN: self.owners}

    def _middle_first(self, rows: pandas.DataFrame) -> pandas.Series:
        """Least for the row that stands for its token."""
        if self.plan.dct:
            return rows["coefficient"]
        return (rows["time"] - (rows["start"] + rows["end"]) / 2).abs().round(6).fillna(0)


def _by_token(columns: Columns) -> dict[int, Columns]:
    return {columns[_TOKEN][rows[0]]: rows_of(columns, rows) for rows in token_groups(columns)}
