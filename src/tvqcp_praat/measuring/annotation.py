"""The user's TextGrid with tiers of formants, voicing and doubt added."""

from __future__ import annotations

from dataclasses import replace
from itertools import groupby
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from ..accepted import GridLike, TrackLike
from ..inputs import as_track
from ..labels.textgrid import Grid, Item, Tier
from ..labels.tiers import TierChoice
from ..labels.tokens import Token
from ..praat.grids import is_package_grid, to_package, to_parselmouth
from ..settings import SourceOptions, check_choice
from ..tracks import Array, Track, runs
from ..vowels.doubt import joined, judged
from ..vowels.finding import UNNAMED
from ..vowels.plan import Columns, Plan, Points
from ..vowels.rows import token_rows
from ..vowels.sources import LabelledSource, own_origin
from ..vowels.wide import token_groups
from .finishing import finished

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
    convert = (
        to_package if check_choice("library", wanted, ("parselmouth", "textgrid")) == "textgrid" else to_parselmouth
    )
    plan = Plan(tier, labels, points, check_formants=check_formants, alphabet=alphabet, find=find)
    return convert(annotated_grid(track, grid, plan, dict(settings)))


def annotated_grid(source: Any, given: Any, plan: Plan, settings: dict[str, Any]) -> Grid:
    if given is None and not plan.find:
        track = judged(as_track(source, **settings), own_origin(source, None).file or "the track")
        grid = Grid(track.start, track.end, [])
        tokens = [Token("", "voiced", 0, n, UNNAMED, *item[:2]) for n, item in enumerate(_voicing(track, grid))]
    else:
        labelled = LabelledSource(source, given, plan, settings, own_origin(source, given))
        grid, tokens, track = labelled.grid, labelled.tokens, labelled.track_on(None)
        labelled.check_length(track)
        tokens = tokens if grid.tiers[tokens[0].tier_index].items else []

    added: list[tuple[str, bool, list[Item]]] = []
    doubts: list[Item] = []
    for (_, name), group in groupby(tokens, lambda token: (token.tier_index, token.tier)):
        own = list(group)
        points = finished(
            token_rows(track, own, plan, ""), plan if given is not None else replace(plan, tier=None, find="all")
        )
        medians = token_rows(track, own, Plan(bins=1, statistic="median"), "")
        marks = {time: Item(time, time, text) for time, text in zip(points["time"], _texts(points), strict=True)}
        values = [Item(t.start, t.end, text) for t, text in zip(own, _texts(medians), strict=True) if t.end > t.start]
        added += [(f"{name} points", True, sorted(marks.values())), (f"{name} formants", False, values)]
        for token, rows in zip(own, token_groups(points), strict=True):
            doubts.append(Item(token.start, token.end, joined(points["doubt"][row] for row in rows)))
    added += [("voicing", False, _voicing(track, grid)), ("doubtful", False, _in_turn(doubts))]
    return replace(grid, tiers=grid.tiers + [Tier(name, grid.start, grid.end, *rest) for name, *rest in added])  # type: ignore[arg-type]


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
