"""One run of `measure`, from a folder or a file to the saved table."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from ..analysis import recorded_settings
from ..decisions.boundaries import Boundaries
from ..decisions.corrections import Corrections
from ..decisions.decision import Decisions, Span
from ..decisions.review_file import decisions_beside
from ..decisions.store import read_decisions
from ..errors import Notice, TvqcpError, inform, listed, pass_on_grouped, warn
from ..files import PathLike, check_folder, protect_inputs, set_aside, write_bytes
from ..inputs import is_recording
from ..labels.spelling import tell_unplaced
from ..labels.tiers import VOWELS
from ..locks import locked
from ..measuring.finishing import finished
from ..measuring.tracks_again import as_heard, tracks_of_file
from ..speakers.precedence import BY_LIST
from ..tables.writing import save_parts, table_suffix
from ..tracks import Track
from ..vowels.durations import refuse_all_short
from ..vowels.frames import Frames
from ..vowels.parts import Part, Record, Spool, Tables
from ..vowels.settings_file import read_settings, save_settings, settings_beside
from .contents import Contents
from .jobs import Job, Outcome, run_jobs
from .members import Measured, Member, measuring_job
from .options import Task
from .resume import Records


class Run:
    parts: Tables  # the finished rows, once measured

    def __init__(
        self, source: PathLike, grids: PathLike | None, output: Path | None, task: Task
    ) -> None:
        self.output = output
        self.plan, self.tracking, self.options = task.plan, task.tracking, task.options
        if output:
            table_suffix(output)
        self.contents = contents = Contents(source, grids, self.plan)
        rules = self.plan.classes.source if self.plan.classes else None
        others = self.options.speakers, self.options.review, rules
        protect_inputs([output], [*contents.inputs, *others])
        if self.options.save_grids:
            check_folder(Path(self.options.save_grids), self.options.save_grids)
        if not self._decisions():  # a mistake in them should not wait for the analysis
            refuse_all_short(contents.durations(), self.plan.min_duration)
        contents.name_speakers(self.options)
        if contents.is_folder and self.plan.labels == VOWELS and not self.plan.find:
            self.plan = replace(self.plan, alphabet=contents.settle_spelling().alphabet)
        self.failures, self.n_reused = contents.failures, 0
        self.n_files = len(contents.members) + len(self.failures)
        self._outcomes: Spool[Outcome] = Spool()  # by the member's number
        self._boundaries = Boundaries(self.plan, self._tracks_over)

    def measure(self, workers: int | None, scheduler: str | None, progress: bool) -> None:
        # A folder's bar counts its files, and a single file's counts its seconds.
        is_folder = self.contents.is_folder
        tracking = replace(self.tracking, progress=progress and not is_folder)
        jobs = [measuring_job(member, self.plan, tracking) for member in self.contents.members]
        self._run(jobs, workers, scheduler, progress and is_folder)
        self._report(jobs)
        measured = Spool(own.part for _, own in self._results() if own.part)
        self.parts = finished(measured, self.plan, Corrections(self._decisions(), self._boundaries))
        if is_folder:
            self._tell_speakers()
        if self.options.save_grids:
            self._save_grids(Path(self.options.save_grids))

    def save(self) -> None:
        assert self.output
        record = settings_beside(self.output)
        was_tracked = self.contents.is_folder or is_recording(self.contents.source)
        engine = recorded_settings(self.tracking.settings) if was_tracked else {"settings": None}
        recordings = {one.origin.file: self._paths_of(one, found) for one, found in self._results()}
        with locked(self.output):  # a review may be writing the same table
            _keep_if_of_others(self.output, recordings, self.contents.inputs)
            save_parts(self.output, self.parts)
            save_settings(
                record,
                table=self.output.name,
                **engine,
                measure=asdict(self.plan) | asdict(self.options),
                failures=self.failures,
                recordings=recordings,
                **self._boundaries.recorded(),
            )

    def _tracks_over(self, file: str, tier: str, spans: Sequence[Span]) -> list[Track]:
        members = self.contents.members
        number = next(n for n, member in enumerate(members) if member.origin.file == file)
        tracking = as_heard(self.tracking, self._outcomes[number].result.heard, tier)
        return tracks_of_file(members[number].source, tracking, spans)

    def _decisions(self) -> Decisions | None:
        if self.options.review:
            return read_decisions(self.options.review)
        beside = self.output and decisions_beside(self.output)
        return read_decisions(beside) if beside and beside.exists() else None

    def _run(self, jobs: list[Job], workers: int | None, scheduler: str | None, bar: bool) -> None:
        folder = self.output and self.output.with_name(f".{self.output.name}.resume")
        kinds = Outcome, Measured, Part, Record, Frames
        records = Records(folder if self.contents.is_folder else None, *kinds)
        pending, errors = {}, {}
        for number, job in enumerate(jobs):
            if outcome := records.get(job.key):
                self._outcomes[number] = outcome
            else:
                pending[number] = job
        self.n_reused = len(jobs) - len(pending)
        for number, outcome in run_jobs(pending, workers, scheduler, bar):
            if outcome.error:
                errors[number] = outcome.error
            else:
                records.put(jobs[number].key, outcome)
                self._outcomes[number] = outcome
        records.keep_only({job.key for job in jobs})
        self.failures += [jobs[number].as_given(error) for number, error in sorted(errors.items())]

    def _results(self) -> Iterator[tuple[Member, Measured]]:
        """In the order of the files' names."""
        return ((self.contents.members[n], outcome.result) for n, outcome in self._outcomes.items())

    def _report(self, jobs: list[Job]) -> None:
        notices, unmatched, unplaced = [], [], Counter[str]()
        for number, outcome in self._outcomes.items():
            as_given = jobs[number].as_given
            notices += [Notice(as_given(text), is_warning) for text, is_warning in outcome.notices]
            if outcome.result.unmatched:
                unmatched.append(as_given(outcome.result.unmatched))
            unplaced.update(outcome.result.unplaced)
        pass_on_grouped(notices)
        if self.contents.is_folder:
            tell_unplaced(unplaced, self.plan.alphabet, self.contents.source)
        if len(unmatched) == len(self._outcomes):
            first, *others = [*self.failures, *unmatched]
            rest = f" (nor did the other {len(others)} files give a row)" if others else ""
            raise TvqcpError(first + rest)
        for message in unmatched:
            warn(message)

    def _tell_speakers(self) -> None:
        names = list({name: None for part in self.parts for name in part["speaker"]})
        reasons = {reason: None for _, own in self._results() for reason in own.reasons}
        count = "1 speaker" if len(names) == 1 else f"{len(names)} speakers"
        basis = " and ".join(reasons)
        remedy = "" if basis == BY_LIST else "; --speakers overrides that"
        inform(f"{count}, going by {basis}: {listed(names, 5)}{remedy}")

    def _save_grids(self, folder: Path) -> None:
        for member, own in self._results():
            path = folder / f"{member.origin.file}.TextGrid"
            write_bytes(path, own.found_grid.encode(), is_textgrid=True, keep_others=True)

    def _paths_of(self, member: Member, own: Measured) -> dict[str, Any]:
        """For `review`. The paths count from the table, so that a whole project can be moved."""
        folder = Path(self.output or "").absolute().parent
        grid = member.grid and _seen_from(folder, member.grid)
        source = _seen_from(folder, member.source)
        return {"source": source, "grid": grid, **own.heard}


def _keep_if_of_others(table: Path, recordings: dict[str, Any], inputs: list[Path]) -> None:
    """A finished table is not replaced by one that lacks its recordings."""
    record = read_settings(table)
    listed_files = record.get("recordings", {})
    earlier = {file: table.parent / one["source"] for file, one in listed_files.items()}
    now = set(map(os.path.realpath, inputs))
    gone = {file: path for file, path in earlier.items() if os.path.realpath(path) not in now}
    # A recording that has moved or was deleted is no other, as long as some are still measured.
    still_exist = any(map(os.path.exists, gone.values()))
    is_same_study = earlier.keys() & recordings.keys() and not still_exist
    if gone and not is_same_study and table.is_file():
        aside = set_aside(table, f"it was made from other recordings, such as {next(iter(gone))}")
        save_settings(settings_beside(aside), **record | {"table": aside.name})


def _seen_from(folder: Path, path: Path) -> str:
    with suppress(ValueError):  # on Windows, another drive has no relative path
        return Path(os.path.relpath(path, folder)).as_posix()
    return str(path.absolute())
