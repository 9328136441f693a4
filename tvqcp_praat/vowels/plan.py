"""What to measure in each interval."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from ..errors import TvqcpError
from ..files import PathLike
from ..labels.symbols import ALPHABETS
from ..labels.tiers import TierChoice
from ..settings import SettingOptions, check_choice, check_number
from .classes import Classes
from .columns import POSITIONS

NORMALIZATIONS = ("lobanov", "lobanov2", "nearey")
UNITS = ("hz", "bark", *NORMALIZATIONS)
STATISTICS = ("mean", "median")
FINDS = ("one", "all")
MOMENTS = ("steady", "peak", "fave")

Points = Sequence[float] | float | Literal["steady", "peak", "fave"] | None


@dataclass(frozen=True)
class Plan:
    """The arguments of `measure`. Build it with `Plan.of`, which checks them."""

    tier: TierChoice = None
    labels: str | None = None
    points: Any = None  # a list of proportions, one of MOMENTS, or None for another way to measure
    bins: int | None = None
    statistic: str = "mean"
    dct: int | None = None
    full_track: bool = False
    bark: bool = False
    normalize: Sequence[str] = ()
    check_formants: int = 3
    alphabet: str | None = None
    word_tier: str | int | None = None
    extra_tier: Sequence[str] = ()
    wide: bool = False
    find: str | None = None
    min_duration: float | None = None
    second_look: bool = True
    classes: Classes | None = None

    @classmethod
    def of(cls, **given: Any) -> Plan:
        """None means not given."""
        plan = cls(**{name: value for name, value in given.items() if value is not None})
        _refuse_contradictions(plan)
        asked = _several(plan.normalize)
        normalize = {check_choice("normalize", one, NORMALIZATIONS) for one in asked}
        return replace(
            plan,
            points=_checked_points(plan),
            bins=_checked_count("bins", plan.bins),
            dct=_checked_count("dct", plan.dct),
            check_formants=check_number("check_formants", plan.check_formants, 1, 15, int),
            statistic=check_choice("statistic", plan.statistic, STATISTICS),
            normalize=sorted(normalize),
            alphabet=plan.alphabet and check_choice("alphabet", plan.alphabet, ALPHABETS),
            find=plan.find and check_choice("find", plan.find, FINDS),
            classes=Classes.of(plan.classes) if plan.classes else None,
            extra_tier=_several(plan.extra_tier),
            min_duration=plan.min_duration
            and check_number("min_duration", plan.min_duration, 0, 1000),
        )

    @property
    def chooses_moments(self) -> bool:
        return isinstance(self.points, str)

    @property
    def has_several_points(self) -> bool:
        return (self.bins or 0) > 1 or (isinstance(self.points, list) and len(self.points) > 1)

    @property
    def position(self) -> str:
        """The name of the column that tells an interval's rows apart."""
        ways = self.points, self.bins, self.dct, True
        return next(name for name, way in zip(POSITIONS, ways, strict=True) if way)


class MeasureOptions(SettingOptions, total=False):
    """The plan and the settings as keywords, for type checkers. A test holds these to `Plan`."""

    tier: TierChoice
    labels: str | None
    points: Points
    bins: int | None
    statistic: Literal["mean", "median"]
    dct: int | None
    full_track: bool
    bark: bool
    normalize: str | Sequence[str] | None
    check_formants: int
    alphabet: str | None
    word_tier: str | int | None
    extra_tier: str | Sequence[str] | None
    wide: bool
    find: Literal["one", "all"] | None
    min_duration: float | None
    second_look: bool
    classes: PathLike | None


def plan_of(columns: Mapping[str, Any], recorded: Mapping[str, Any], wide: bool) -> Plan:
    """How a table was measured, as far as its long columns and its settings file show it."""
    position = next((name for name in POSITIONS if name in columns), None)
    points = None
    if position == "point":
        asked = recorded.get("points")
        points = asked if asked in MOMENTS else list(dict.fromkeys(columns["point"]))
    return Plan.of(
        points=points,
        bark="F1_bark" in columns,
        bins=int(max(columns["bin"])) if position == "bin" else None,
        dct=int(max(columns["coefficient"])) + 1 if position == "coefficient" else None,
        full_track=position == "proportion",
        statistic=recorded.get("statistic"),
        normalize=[name for name in NORMALIZATIONS if f"F1_{name}" in columns],
        check_formants=recorded.get("check_formants"),
        min_duration=recorded.get("min_duration"),
        wide=wide,
        alphabet=recorded.get("alphabet"),
        classes=recorded.get("classes"),
    )


def _ways_to_measure(plan: Plan) -> list[str]:
    ways = [name for name in ("points", "bins", "dct") if getattr(plan, name) is not None]
    return [*ways, "full_track"] if plan.full_track else ways


def _refuse_contradictions(plan: Plan) -> None:
    ways = _ways_to_measure(plan)
    if len(ways) > 1:
        raise TvqcpError(f"{ways[0]} and {ways[1]} make different tables; give one of them")
    if plan.wide and plan.full_track:
        raise TvqcpError(
            "vowels differ in their number of frames, so a full track cannot be wide; use bins"
        )
    if plan.labels is not None and not isinstance(plan.labels, str):
        raise TvqcpError("labels must be one pattern; join several with |, as in 'IY1|UW1'")
    if plan.find and (plan.tier or plan.word_tier or plan.extra_tier):
        raise TvqcpError(
            "find works without a TextGrid, so it has no tiers; leave find or the tiers out"
        )


def _checked_points(plan: Plan) -> list[float] | str | None:
    if plan.points is None:
        return None if _ways_to_measure(plan) else [0.5]
    points = parse_points(plan.points) if isinstance(plan.points, str) else plan.points
    if isinstance(points, str):
        return points
    each = np.ravel(points).tolist() or [None]
    return list(dict.fromkeys(check_number("a point", point, 0, 1) for point in each))


def _checked_count(name: str, count: int | None) -> int | None:
    return None if count is None else int(check_number(name, count, 1, 1000, int))


def parse_points(text: str) -> list[float] | str:
    if text.strip().lower() in MOMENTS:
        return text.strip().lower()
    try:
        return [float(word) for word in text.replace(",", " ").split()]
    except ValueError:
        raise TvqcpError(
            f"points cannot be {text!r}; give proportions such as 0.2 0.8, or steady, peak or fave"
        ) from None


def _several(choice: Any) -> list[str]:
    return [str(one) for one in ([choice] if isinstance(choice, str | int) else choice or [])]
