"""The user's TextGrid with tiers of formants, voicing and doubt added."""

from __future__ import annotations

from contextlib import nullcontext
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from ..accepted import GridLike, PathLike, TrackLike
from ..analysis import Tracking
from ..decisions.boundaries import Boundaries
from ..decisions.corrections import Corrections
from ..decisions.decision import Decisions
from ..decisions.matching import by_file
from ..decisions.mended_grids import mended_grid
from ..decisions.store import read_decisions
from ..errors import collected_notices, warn
from ..inputs import Source, open_source
from ..labels.spelling import Spelling
from ..labels.textgrid import Grid, Item, Tier
from ..labels.tiers import TierChoice
from ..labels.tokens import Token
from ..praat.grids import is_package_grid, to_package, to_parselmouth
from ..settings import SourceOptions, check_choice
from ..speakers.names import file_key
from ..speakers.precedence import Origin
from ..tables.writing import Columns
from ..tracks import Array, Track, runs
from ..vowels.doubt import joined, judged
from ..vowels.finding import UNNAMED
from ..vowels.plan import Plan, Points
from ..vowels.rows import token_rows
from ..vowels.verdicts import EXCLUDED
from ..vowels.wide import token_groups
from .finishing import finished
from .opening import file_name, lone_origin, with_labels

if TYPE_CHECKING:
    from typing_extensions import Unpack

_SHOWN = ("F1", "F2", "F3")
_MEDIANS = Plan.of(bins=1, statistic="median", min_duration=0)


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
    review: PathLike | None = None,
    **settings: Unpack[SourceOptions],
) -> Any:
    """Copy a TextGrid, with our tiers below its own.

    Each chosen tier gets `NAME points` (F1 to F3 at each point) and `NAME formants` (each
    interval's medians). `voicing` and `doubtful` come last.

    Parameters
    ----------
    track, tier, labels, points, check_formants, alphabet, find
        As for `measure`.
    grid
        With neither this nor `find`, the voiced stretches are measured.
    library
        "parselmouth" or "textgrid". If not given, a `textgrid.TextGrid` comes back as one, and
        anything else as a `parselmouth.TextGrid`.
    review
        A file of decisions. The copy gets the labels, boundaries and values that they mend.
    **settings
        Those of `track`.

    Returns
    -------
    TextGrid
        Of that library.

    Examples
    --------
    >>> grid = tvqcp.annotate("examples/talk.wav", "examples/talk.TextGrid", library="textgrid")
    >>> grid.getNames()[-2:]
    ['voicing', 'doubtful']
    """
    wanted = library or ("textgrid" if is_package_grid(grid) else "parselmouth")
    is_praats = check_choice("library", wanted, ("parselmouth", "textgrid")) == "parselmouth"
    chosen = {"tier": tier, "labels": labels, "alphabet": alphabet, "find": find}
    plan = Plan.of(points=points, check_formants=check_formants, **chosen)
    source = open_source(track, settings.pop("sr", None))
    decisions = read_decisions(review) if review else None
    annotated = annotated_grid(source, grid, plan, Tracking.of(**settings), decisions)
    return to_parselmouth(annotated) if is_praats else to_package(annotated)


def annotated_grid(
    source: Source,
    given: Any,
    plan: Plan,
    tracking: Tracking,
    decisions: Decisions | None = None,
    origin: Origin | None = None,
    spelling: Spelling | None = None,
) -> Grid:
    """With no labels `given` and none to find, the voiced stretches are measured.

    A member of a corpus comes with its `origin` and the corpus's `spelling`.
    """
    plan = replace(plan, min_duration=0)
    if given is None and not plan.find and not decisions:
        track = judged(source.track(tracking), source.name)
        grid = Grid(track.start, track.end, [])
        stretches = enumerate(_voicing(track, grid))
        tokens = [Token("", "voiced", 0, n, UNNAMED, one.start, one.end) for n, one in stretches]
        plan = replace(plan, find="all")  # so that they are not compared as one vowel
        parts = finished([token_rows(track, tokens, plan, "")], plan) if tokens else []
        return _with_tiers(grid, track, [(part, _medians(track, part)) for part in parts])

    origin = origin or lone_origin(file_name(source, given))
    labelled = with_labels(source, given, plan, tracking, origin, spelling)
    tokens, grid = labelled.tokens, labelled.grid
    tracks = {index: labelled.track_on(channel) for index, channel in labelled.channels.items()}
    labelled.check_length(tracks[tokens[0].tier_index])
    own = _about(origin, decisions)
    measured = []
    has_tokens = bool(grid.tiers[tokens[0].tier_index].items)
    for index in labelled.tokens_by_tier if has_tokens else ():
        heard = labelled.as_heard(index)
        with collected_notices() if own else nullcontext():  # each tier lacks the others' vowels
            [points], [medians] = (
                finished(
                    [token_rows(tracks[index], heard, way, origin.file)],
                    way,
                    Corrections(own, Boundaries(way, labelled.tracks_over)),
                )
                for way in (plan, _MEDIANS)
            )
        measured.append((points, medians))
    if own:
        grid = mended_grid(grid, tokens, origin.file, own)
    return _with_tiers(grid, tracks[tokens[0].tier_index], measured)


def _about(origin: Origin, decisions: Decisions | None) -> Decisions | None:
    """A lone file may have been reviewed in a corpus, where its name begins with its folders."""
    if decisions is None:
        return None
    files, key = by_file(decisions.rows), file_key(origin.file)
    longer = [name for name in files if name.endswith(f"/{key}")]
    is_in_folder = key not in files and len(longer) == 1 and not origin.in_corpus
    rows = files.get(longer[0] if is_in_folder else key, [])
    if not rows and not origin.in_corpus:
        warn(f"{decisions.name}: no decision is about {origin.file}; annotate the whole folder")
    return Decisions(decisions.name, [replace(one, file=origin.file) for one in rows])


def _medians(track: Track, points: Columns) -> Columns:
    firsts = [rows[0] for rows in token_groups(points)]
    tokens = [Token("", "", 0, row, "", points["start"][row], points["end"][row]) for row in firsts]
    return token_rows(track, tokens, _MEDIANS, "").columns


def _with_tiers(grid: Grid, track: Track, measured: list[tuple[Columns, Columns]]) -> Grid:
    """`measured` has, for each tier, its rows at the points and its rows of medians."""
    added: list[Tier] = []
    doubts: list[Item] = []
    for points, medians in measured:
        added += _value_tiers(points, medians, grid)
        for rows in token_groups(points):
            is_excluded = points["review"][rows[0]] == EXCLUDED
            text = EXCLUDED if is_excluded else joined(points["doubt"][row] for row in rows)
            doubts.append(Item(points["start"][rows[0]], points["end"][rows[0]], text))
    added.append(Tier("voicing", grid.start, grid.end, False, _voicing(track, grid)))
    added.append(Tier("doubtful", grid.start, grid.end, False, _in_turn(doubts)))
    return replace(grid, tiers=grid.tiers + added)


def _value_tiers(points: Columns, medians: Columns, grid: Grid) -> list[Tier]:
    """For one tier: the formants at each point, and each interval's medians."""
    at_times = dict(zip(points["time"], _texts(points), strict=True))
    marks = [Item(time, time, text) for time, text in sorted(at_times.items())]
    intervals = list(map(Item, medians["start"], medians["end"], _texts(medians)))
    lasting, name = _in_turn(intervals), points["tier"][0]
    return [
        Tier(f"{name} points", grid.start, grid.end, True, marks),
        Tier(f"{name} formants", grid.start, grid.end, False, lasting),
    ]


def _texts(columns: Columns) -> list[str]:
    shown = [name for name in _SHOWN if name in columns]
    texts = []
    for values in zip(*(columns[name] for name in shown), strict=True):
        parts = [f"{name}={value:.0f}" for name, value in zip(shown, values, strict=True)]
        texts.append(" ".join(parts).replace("nan", "?"))
    return texts


def _in_turn(doubts: list[Item]) -> list[Item]:
    """A tier cannot hold two vowels at once, so the later begins where the earlier ends."""
    items: list[Item] = []
    for item in sorted(one for one in doubts if one.text and one.end > one.start):
        if items and item.end <= items[-1].end:
            items[-1] = items[-1]._replace(text=joined([items[-1].text, item.text]))
        else:
            items.append(item._replace(start=max(item.start, items[-1].end)) if items else item)
    return items


def _voicing(track: Track, grid: Grid) -> list[Item]:
    half = track.time_step / 2
    first_and_last = track.times[runs(track.voiced) - [0, 1]]
    edges: Array = (first_and_last + [-half, half]).round(9).clip(grid.start, grid.end)
    spans = np.reshape(edges, (-1, 2)).tolist()
    return [Item(start, end, "voiced") for start, end in spans if end > start]
