"""The user's TextGrid with tiers of formants, voicing and doubt added."""

from __future__ import annotations

from dataclasses import replace
from itertools import groupby
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from ..accepted import GridLike, TrackLike
from ..analysis import Tracking
from ..inputs import Source, open_source
from ..labels.textgrid import Grid, Item, Tier
from ..labels.tiers import TierChoice
from ..labels.tokens import Token
from ..praat.grids import is_package_grid, to_package, to_parselmouth
from ..settings import SourceOptions, check_choice
from ..tables.writing import Columns
from ..tracks import Array, Track, runs
from ..vowels.doubt import joined, judged
from ..vowels.finding import UNNAMED
from ..vowels.plan import Plan, Points
from ..vowels.rows import token_rows
from ..vowels.wide import token_groups
from .finishing import finished
from .opening import file_name, lone_origin, with_labels

if TYPE_CHECKING:
    from typing_extensions import Unpack

_SHOWN = ("F1", "F2", "F3")


def annotate(
    track: TrackLike,
    grid: GridLike | None = None,
    *,
    tier: TierChoice = None,
    labels: str | None = None,
    points: Points = None,
    library: Literal["parselmouth", "textgrid"] | None = None,
    check_formants: int = 3,
    alphabet: str | None = None,
    find: Literal["one", "all"] | None = None,
    **settings: Unpack[SourceOptions],
) -> Any:
    """Copy a TextGrid, with our tiers below its own.

    Each chosen tier gets `NAME points` (F1 to F3 at each point) and `NAME formants` (each interval's
    medians). `voicing` and `doubtful` come last.

    Parameters
    ----------
    track, tier, labels, points, check_formants, alphabet, find
        As for `measure`.
    grid
        With neither this nor `find`, the voiced stretches are measured.
    library
        "parselmouth" or "textgrid". If not given, a `textgrid.TextGrid` comes back as one, and anything
        else as a `parselmouth.TextGrid`.
    **settings
        Those of `track`.

    Returns
    -------
    TextGrid
        Of that library.

    Examples
    --------
    >>> tvqcp.annotate("examples/talk.wav", "examples/talk.TextGrid", library="textgrid").getNames()[-2:]
    ['voicing', 'doubtful']
    """
    wanted = library or ("textgrid" if is_package_grid(grid) else "parselmouth")
    is_praats = check_choice("library", wanted, ("parselmouth", "textgrid")) == "parselmouth"
    plan = Plan.of(tier=tier, labels=labels, points=points, check_formants=check_formants, alphabet=alphabet, find=find)
    source = open_source(track, settings.pop("sr", None))
    annotated = annotated_grid(source, grid, plan, Tracking.of(**settings))
    return to_parselmouth(annotated) if is_praats else to_package(annotated)


def annotated_grid(source: Source, given: Any, plan: Plan, tracking: Tracking) -> Grid:
    """With no labels `given` and none to find, the voiced stretches are measured."""
    if given is None and not plan.find:
        track = judged(source.track(tracking), source.name)
        grid = Grid(track.start, track.end, [])
        stretches = enumerate(_voicing(track, grid))
        tokens = [Token("", "voiced", 0, n, UNNAMED, item.start, item.end) for n, item in stretches]
        plan = replace(plan, find="all")  # so that they are not compared as one vowel
    else:
        origin = lone_origin(file_name(source, given))
        labelled = with_labels(source, given, plan, tracking, origin)
        grid, tokens, track = labelled.grid, labelled.tokens, labelled.track_on(None)
        labelled.check_length(track)
        tokens = tokens if grid.tiers[tokens[0].tier_index].items else []

    added: list[Tier] = []
    doubts: list[Item] = []
    for _, group in groupby(tokens, lambda token: token.tier_index):
        own = list(group)
        points = finished(token_rows(track, own, plan, ""), plan)
        added += _value_tiers(track, own, points, grid)
        for token, rows in zip(own, token_groups(points), strict=True):
            doubts.append(Item(token.start, token.end, joined(points["doubt"][r] for r in rows)))
    added.append(Tier("voicing", grid.start, grid.end, False, _voicing(track, grid)))
    added.append(Tier("doubtful", grid.start, grid.end, False, _in_turn(doubts)))
    return replace(grid, tiers=grid.tiers + added)


def _value_tiers(track: Track, tokens: list[Token], points: Columns, grid: Grid) -> list[Tier]:
    """For one tier's tokens: the formants at each point, and each interval's medians."""
    at_times = dict(zip(points["time"], _texts(points), strict=True))
    marks = [Item(time, time, text) for time, text in sorted(at_times.items())]
    medians = _texts(token_rows(track, tokens, Plan.of(bins=1, statistic="median"), ""))
    spans = [Item(one.start, one.end, text) for one, text in zip(tokens, medians, strict=True)]
    lasting = [item for item in spans if item.end > item.start]
    name = tokens[0].tier
    return [
        Tier(f"{name} points", grid.start, grid.end, True, marks),
        Tier(f"{name} formants", grid.start, grid.end, False, lasting),
    ]


def _texts(columns: Columns) -> list[str]:
    shown = [name for name in _SHOWN if name in columns]
    return [
        " ".join(f"{name}={value:.0f}".replace("nan", "?") for name, value in zip(shown, values, strict=True))
        for values in zip(*(columns[name] for name in shown), strict=True)
    ]


def _in_turn(doubts: list[Item]) -> list[Item]:
    """One tier cannot hold two speakers' vowels at once, so the later begins where the earlier ends."""
    items: list[Item] = []
    for item in sorted(one for one in doubts if one.text and one.end > one.start):
        if items and item.end <= items[-1].end:
            items[-1] = items[-1]._replace(text=joined([items[-1].text, item.text]))
        else:
            items.append(item._replace(start=max(item.start, items[-1].end)) if items else item)
    return items


def _voicing(track: Track, grid: Grid) -> list[Item]:
    half = track.time_step / 2
    edges: Array = (track.times[runs(track.voiced) - [0, 1]] + [-half, half]).round(9).clip(grid.start, grid.end)
    return [Item(start, end, "voiced") for start, end in np.reshape(edges, (-1, 2)).tolist() if end > start]
