"""Annotated copies of the TextGrid of one recording, or of those in a folder."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from ..analysis import Tracking
from ..decisions.decision import Decisions
from ..decisions.store import read_decisions
from ..errors import pass_on_grouped
from ..files import protect_inputs, write_bytes
from ..inputs import open_labels, open_source
from ..labels.textgrid import write_grid
from ..labels.tiers import VOWELS
from ..labels.tokens import NoMatchingLabel
from ..measuring.annotation import annotated_grid
from ..vowels.plan import Plan
from .contents import Contents
from .jobs import Job, run_jobs
from .members import Member
from .options import Task


def annotate_file(source: Path, grid: Path | None, task: Task) -> bytes:
    plan, tracking, options = task.plan, task.tracking, task.options
    decisions = read_decisions(options.review) if options.review else None
    return write_grid(annotated_grid(open_source(source), grid, plan, tracking, decisions))


def annotate_folder(
    folder: Path, grids: Path | None, output: Path, task: Task
) -> tuple[int, list[str]]:
    """The number of recordings, and the failures."""
    plan, tracking, options = task.plan, task.tracking, task.options
    decisions = read_decisions(options.review) if options.review else None
    contents = Contents(folder, grids, plan)
    if plan.labels == VOWELS and not plan.find:
        contents.settle_spelling()
    targets = [output / f"{member.origin.file}.TextGrid" for member in contents.members]
    protect_inputs(targets, contents.inputs, is_textgrid=True)
    jobs = {
        number: Job([member.source], "", partial(_annotate, member, plan, tracking, decisions))
        for number, member in enumerate(contents.members)
    }
    failures, notices = list(contents.failures), []
    for number, outcome in run_jobs(jobs, None, None, progress=True):
        notices += outcome.notices
        if outcome.error:
            failures.append(outcome.error)
        else:
            write_bytes(targets[number], outcome.result, is_textgrid=True, keep_others=True)
    pass_on_grouped(notices)
    return len(jobs) + len(contents.failures), failures


def _annotate(
    member: Member, plan: Plan, tracking: Tracking, decisions: Decisions | None, workers: int | None
) -> bytes:
    source, tracking = open_source(member.source), replace(tracking, jobs=workers)
    whence = member.origin, member.spelling
    try:
        return write_grid(annotated_grid(source, member.grid, plan, tracking, decisions, *whence))
    except NoMatchingLabel:  # a file without the vowel is copied as it is
        return write_grid(open_labels(member.grid, source.audio).grid)
