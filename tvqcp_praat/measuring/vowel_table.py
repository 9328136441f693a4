"""A vowel table from one recording or track."""

from collections.abc import Sequence
from dataclasses import fields
from typing import Literal

import pandas
from typing_extensions import Unpack

from ..accepted import GridLike, PathLike, TrackLike
from ..analysis import Tracking
from ..decisions.boundaries import Boundaries
from ..decisions.corrections import Corrections
from ..decisions.store import read_decisions
from ..inputs import open_source
from ..labels.tiers import TierChoice
from ..settings import SourceOptions
from ..vowels.durations import refuse_all_short
from ..vowels.plan import Plan, Points
from ..vowels.sources import LabelledSource
from .finishing import finished
from .opening import file_name, lone_origin


def measure(
    track: TrackLike,
    grid: GridLike | None = None,
    *,
    tier: TierChoice = None,
    labels: str | None = None,
    points: Points = None,
    bins: int | None = None,
    statistic: Literal["mean", "median"] = "mean",
    dct: int | None = None,
    full_track: bool = False,
    bark: bool = False,
    normalize: str | Sequence[str] | None = None,
    check_formants: int = 3,
    alphabet: str | None = None,
    word_tier: str | int | None = None,
    extra_tier: str | Sequence[str] | None = None,
    wide: bool = False,
    find: Literal["one", "all"] | None = None,
    min_duration: float | None = None,
    second_look: bool = True,
    classes: PathLike | None = None,
    speakers: PathLike | None = None,
    review: PathLike | None = None,
    **settings: Unpack[SourceOptions],
) -> pandas.DataFrame:
    """Make a table with a row for each matching interval and point.

    Parameters
    ----------
    track
        A Track, a Formant, a track file, or a recording, which is tracked whole with `settings`.
    grid
        A path, a `parselmouth.TextGrid` or a `textgrid.TextGrid`; the one beside the file if not
        given.
    tier
        A name, a pattern, a number from 1, or a list of them; the phone tiers if not given.
    labels
        A pattern for the whole label, or "vowels"; every label if not given.
    points
        Proportions of each interval, or "steady", "peak" or "fave"; its middle if no other way to
        measure is given.
    bins, statistic
        The "mean" or "median" in this many equal parts.
    dct
        This many DCT coefficients, in Hz. Coefficient 0 is the mean.
    full_track
        Every frame.
    bark, normalize
        Add columns in Bark, or normalised by speaker: "lobanov", "lobanov2", "nearey".
    check_formants
        Judge a row by this many formants.
    alphabet
        For `labels="vowels"`: "arpabet", "ipa", "sampa", "disc", "pinyin" or "roman"; found if not
        given.
    word_tier, extra_tier
        The tier of words, if it has an unusual name, and any tiers that are to become columns.
    wide
        Give one row for each vowel.
    find
        With no TextGrid: take the recording's main vowel ("one"), or every vowel ("all").
    min_duration
        Leave out the intervals that last less than this many seconds.
    second_look
        Where a token's F2 lies far from the others of its label, take another peak if one fits.
    classes
        "labov", "wells" or a table of your own rules, for the column `vowel_class`.
    speakers
        A table with the columns `file` and `speaker`, and perhaps `tier`, `channel` and others.
    review
        A file of decisions, such as `tvqcp review` writes.
    **settings
        Those of `track`.

    Returns
    -------
    pandas.DataFrame
        With times in seconds and formants in Hz. The page Vowel tables lists the columns.

    Examples
    --------
    >>> table = tvqcp.measure("examples/talk.wav", labels="vowels", points=[0.2, 0.8], wide=True)
    >>> len(table), round(float(table["F2_20"][0]), -2)
    (12, 2100.0)
    """
    given = locals()
    plan = Plan.of(**{field.name: given[field.name] for field in fields(Plan)})
    source = open_source(track, settings.pop("sr", None))
    decisions = read_decisions(review) if review else None
    origin = lone_origin(file_name(source, grid), speakers)
    labelled = LabelledSource(source, grid, plan, Tracking.of(**settings), origin)
    if not decisions and not plan.find:
        refuse_all_short((one.end - one.start for one in labelled.tokens), plan.min_duration)
    corrections = Corrections(decisions, Boundaries(plan, labelled.tracks_over))
    [table] = finished([labelled.measured()], plan, corrections)
    return pandas.DataFrame(table)
