"""What a vowel chart shows: its tokens in the chart's units, in panels and in groups."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..errors import TvqcpError, inform, listed, warn
from ..settings import check_choice
from ..summaries.choosing import Choice, as_text
from ..summaries.tokens import long_rows, middle_rows, tell_left_out
from ..tracks import Array
from ..vowels.sampling import bark

if TYPE_CHECKING:
    import pandas

UNITS = {"hz": "Hz", "bark": "Bark", "lobanov": "Lobanov z", "nearey": "Nearey ratio"}
FEWEST_FOR_ELLIPSE = 4
MOST_GROUPS = 12  # in one panel; more cannot be told apart, least of all in grey
FEW_GROUPS = 3  # so many outlines can lie over each other
_MOST_ELLIPSES = 30
_MARGIN = 0.09
_PARTS = 5  # of a full track, for its trajectory

Limits = tuple[float, float]


class Group(NamedTuple):
    """Tokens that are drawn in one style."""

    name: str
    rank: int  # the same in every panel
    tokens: pandas.DataFrame
    courses: pandas.DataFrame

    def course(self, label: str) -> Array:
        """The vowel's mean trajectory, shape (n_points, 2)."""
        own = self.courses[self.courses["label"] == label]
        return np.asarray(own.groupby("_share")[["x", "y"]].mean().dropna())


class Panel(NamedTuple):
    title: str
    groups: list[Group]
    is_crowd: bool = False  # its tokens are the means of too many speakers to name

    @property
    def has_room(self) -> bool:
        """For each group's ellipses and trajectories. Too many would hide the means."""
        n_means = sum(group.tokens["label"].nunique() for group in self.groups)
        return len(self.groups) <= FEW_GROUPS and n_means <= _MOST_ELLIPSES


class Chart:
    """The columns `x` and `y` are F2 and F1."""

    def __init__(self, table: Any, units: str, keep_doubtful: bool, choice: Choice) -> None:
        self.units = check_choice("units", units, UNITS)
        self.is_normalised = self.units in ("lobanov", "nearey")
        rows = long_rows(table, True, keep_doubtful, choice)
        self.by, self.pools = choice.columns(rows), choice.pool
        rows = rows.assign(_by=self._names_of_groups(rows))
        rows = rows.assign(x=self._in_units(rows, "F2"), y=self._in_units(rows, "F1"))
        tokens = middle_rows(rows)
        tell_left_out(tokens)
        self.tokens = tokens[~tokens["n_excluded"]].dropna(subset=["x", "y"])
        if self.tokens.empty:
            raise TvqcpError(
                "no row has both F1 and F2, so there is no chart to draw; "
                "see the table's column reason"
            )
        if absent := sorted(set(tokens["speaker"]) - set(self.tokens["speaker"])):
            warn(f"no token of {listed(absent)} can be drawn; see the columns reason and review")
        self.speakers = sorted(set(self.tokens["speaker"]))
        self.courses, self.ranks = _whole_courses(rows), _ranks_around(self.tokens)
        in_order = self.tokens.sort_values(self.by) if self.by else self.tokens
        self._group_names = list(in_order["_by"].unique())
        if len(self._group_names) > MOST_GROUPS:
            raise TvqcpError(
                f"{' and '.join(self.by)} gives {len(self._group_names)} groups, but a chart can "
                f"tell {MOST_GROUPS} apart; choose some with --only"
            )

    def panels(self, speakers: list[str], overlay: bool) -> list[Panel]:
        if not overlay or len(speakers) == 1:
            return [Panel(self._title(one), self._groups([one])) for one in speakers]
        pairs = [(one, group) for one in speakers for group in self._groups([one])]
        if len(pairs) <= MOST_GROUPS:
            named = [one._replace(name=f"{speaker} {one.name}".strip()) for speaker, one in pairs]
            return [Panel("", [one._replace(rank=rank) for rank, one in enumerate(named)])]
        inform(
            f"{len(speakers)} speakers are too many to name in one chart, so each small mark is "
            "one speaker's mean; choose some with --only, or compare groups with --by"
        )
        groups = self._groups(speakers)
        crowds = [one._replace(tokens=_speakers_means(one.tokens)) for one in groups]
        return [Panel(f"{len(speakers)} speakers", crowds, is_crowd=True)]

    def limits(self, panels: list[Panel]) -> tuple[Limits, Limits]:
        """For x and y, from high to low, around all that is drawn in these panels."""
        drawn = [_extent(group, panel) for panel in panels for group in panel.groups]
        points = np.concatenate(drawn)
        low, high = points.min(axis=0), points.max(axis=0)
        margins = np.where(high > low, _MARGIN * (high - low), 0.1 * np.abs(low) + 0.1)
        (left, bottom), (right, top) = (high + margins).tolist(), (low - margins).tolist()
        return (left, right), (bottom, top)

    def _groups(self, speakers: list[str]) -> list[Group]:
        tokens = self.tokens[self.tokens["speaker"].isin(speakers)]
        courses = self.courses[self.courses["speaker"].isin(speakers)]
        return [
            Group(name, rank, tokens[tokens["_by"] == name], courses[courses["_by"] == name])
            for rank, name in enumerate(self._group_names)
            if (tokens["_by"] == name).any()
        ]

    def _title(self, speaker: str) -> str:
        pooled = self.tokens["_speaker"].unique()
        if not self.pools:
            return speaker
        return pooled[0] if len(pooled) == 1 else f"{len(pooled)} speakers"

    def _names_of_groups(self, rows: pandas.DataFrame) -> Any:
        """A number alone would not say what it counts, so it follows its column's title."""
        names = []
        for title in self.by:
            texts = rows[title].map(as_text)
            is_word = rows[title].dtype.kind not in "iufb"
            titled = texts if is_word else f"{title} " + texts
            names.append(titled.where(texts != "", f"no {title}"))
        return [", ".join(parts) for parts in zip(*names, strict=True)] if names else ""

    def _in_units(self, rows: pandas.DataFrame, formant: str) -> Any:
        if f"{formant}_{self.units}" in rows:
            return rows[f"{formant}_{self.units}"]
        if self.is_normalised:
            raise TvqcpError(
                f"the table has no column F1_{self.units}; measure with --normalize {self.units}"
            )
        return bark(rows[formant]) if self.units == "bark" else rows[formant]


def counted_points(tokens: pandas.DataFrame) -> dict[str, Array]:
    """By vowel, shape (n_tokens, 2)."""
    counted = tokens[tokens["n"]]
    return {label: own[["x", "y"]].to_numpy() for label, own in counted.groupby("label")}


def ellipse(points: Array) -> Array:
    """One standard deviation along the principal axes, shape (n, 2); empty for too few tokens."""
    if len(points) < FEWEST_FOR_ELLIPSE:
        return np.zeros((0, 2))
    variances, axes = np.linalg.eigh(np.cov(points.T))
    turn = np.linspace(0, 2 * np.pi, 60)
    outline = axes * np.sqrt(variances.clip(0)) @ [np.cos(turn), np.sin(turn)]
    return np.asarray(points.mean(axis=0) + outline.T)


def _extent(group: Group, panel: Panel) -> Array:
    """The points that the axes must hold. A doubtful token counts if its vowel has no other."""
    tokens, vowels = group.tokens, counted_points(group.tokens)
    courses = [group.course(label) for label in vowels]
    if len(panel.groups) > 1 and vowels:  # a comparison shows no tokens
        means = [points.mean(axis=0, keepdims=True) for points in vowels.values()]
        extras = [*map(ellipse, vowels.values()), *courses] if panel.has_room else []
        return np.concatenate(means + extras)
    setting = tokens[tokens["n"] | ~tokens["label"].isin(vowels)]
    return np.concatenate([setting[["x", "y"]].to_numpy(), *courses])


def _speakers_means(tokens: pandas.DataFrame) -> pandas.DataFrame:
    counted = tokens[tokens["n"]] if tokens["n"].any() else tokens
    means = counted.groupby(["speaker", "label"], as_index=False)[["x", "y"]].mean()
    return means.assign(n=tokens["n"].any(), n_doubtful=False)


def _whole_courses(rows: pandas.DataFrame) -> pandas.DataFrame:
    """The rows of the tokens that have several points, and count at all of them."""
    counts = rows.groupby("_token")["n"]
    whole = rows[counts.transform("all") & (counts.transform("size") > 1)]
    if "proportion" in rows:
        return whole.assign(_share=(whole["_share"] * _PARTS // 1).clip(0, _PARTS - 1))
    return whole


def _ranks_around(tokens: pandas.DataFrame) -> dict[str, int]:
    """The vowels in their order around the chart's centre, so that neighbours differ in colour."""
    centres = tokens.groupby("label")[["x", "y"]].mean()
    spread = (centres - centres.mean()) / (centres.std().fillna(1) + 1e-9)
    angles = np.arctan2(spread["y"], spread["x"])
    return {label: rank for rank, label in enumerate(angles.sort_values().index)}
