"""The job of measuring one recording of a corpus, which may run in another process."""

from dataclasses import asdict, dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from ..analysis import Tracking
from ..inputs import open_source
from ..labels.spelling import Spelling
from ..labels.textgrid import write_grid
from ..labels.tokens import NoMatchingLabel
from ..measuring.opening import with_labels
from ..speakers.precedence import Origin
from ..vowels.parts import Part
from ..vowels.plan import Plan
from .jobs import Job
from .resume import job_key


@dataclass(frozen=True)
class Member:
    source: Path
    grid: Path | None
    origin: Origin
    spelling: Spelling | None = None  # of the whole corpus


@dataclass(frozen=True)
class Measured:
    """What one recording gave."""

    part: Part | None
    unplaced: dict[str, int]  # the labels that its alphabet lacks, with their counts
    unmatched: str = ""  # why it has no rows
    heard: dict[str, Any] = field(default_factory=dict)  # the channels and the clock
    reasons: list[str] = field(default_factory=list)  # what its speakers' names rest on
    found_grid: str = ""


def measuring_job(member: Member, plan: Plan, tracking: Tracking) -> Job:
    # These are applied to the stored rows, so changing them redoes nothing.
    shaping = replace(plan, normalize=(), wide=False, min_duration=None, classes=None)
    options = [asdict(tracking.settings), asdict(shaping), asdict(member.origin), member.spelling]
    inputs = [member.source]
    if member.grid:
        inputs += [member.grid, member.grid.with_suffix(".wrd"), member.grid.with_suffix(".WRD")]
    # A worker may have another working folder.
    grid = member.grid and member.grid.absolute()
    anywhere = replace(member, source=member.source.absolute(), grid=grid)
    return Job(inputs[:2], job_key(options, *inputs), partial(_measure, anywhere, plan, tracking))


def _measure(member: Member, plan: Plan, tracking: Tracking, workers: int | None) -> Measured:
    tracking = replace(tracking, jobs=workers)
    source = open_source(member.source)
    labelled = with_labels(source, member.grid, plan, tracking, member.origin, member.spelling)
    try:
        part = labelled.measured()
    except NoMatchingLabel as cause:
        return Measured(None, labelled.unplaced, unmatched=str(cause))
    return Measured(
        part,
        labelled.unplaced,
        heard=labelled.heard,
        reasons=[speaker.reason for speaker in labelled.speakers.values()],
        found_grid=write_grid(labelled.grid).decode() if plan.find else "",
    )
