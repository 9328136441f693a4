"""One run of `measure`, from a folder or a file to the saved table."""

from __future__ import annotations

import json
import os
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from ..analysis import recorded_settings
from ..decisions.decision import Decisions, Span
from ..decisions.review_file import decisions_beside
from ..decisions.store import read_decisions
from ..errors import Notice, TvqcpError, inform, listed, pass_on_grouped, warn
from ..files import PathLike, check_target, protect_inputs, write_bytes
from ..inputs import is_recording
from ..labels.spelling import tell_unplaced
from ..labels.tiers import VOWELS
from ..locks import locked
from ..measuring.finishing import Finishing
from ..measuring.tracks_again import as_heard, tracks_of_file
from ..speakers.precedence import BY_LIST
from ..tables.writing import Columns, save_parts, table_suffix
from ..tracks import Track
from ..vowels.settings_file import save_settings, settings_beside
from .contents import Contents
from .jobs import Job, run_jobs
from .members import Member, measuring_job
from .options import sorted_out
from .resume import Records
from .spool import Spool


class Run:
    parts: Finishing  # the finished rows, once measured

    def __init__(
        self,
        source: PathLike,
        grids: PathLike | None,
        output: Path | None,
        given: Mapping[str, Any],
    ) -> None:
        self.output = output
        self.plan, self.tracking, self.options = sorted_out(given)
        if output:
            table_suffix(output)
            check_target(output)
        self.contents = contents = Contents(source, grids, self.plan)
        protect_inputs([output], [*contents.inputs, self.options.speakers, self.options.review])
        self._decisions()  # a mistake in them should not wait for the analysis
        contents.name_speakers(self.options)
        if contents.is_folder and self.plan.labels == VOWELS and not self.plan.find:
            self.plan = replace(self.plan, alphabet=contents.settle_spelling().alphabet)
        self.failures, self.n_reused = contents.failures, 0
        self.n_files = len(contents.members) + len(self.failures)
        self.records = Records(None)
        if output and contents.is_folder:
            self.records = Records(output.with_name(f".{output.name}.resume"))
        self.spool = Spool()

    def __enter__(self) -> Run:
        return self

    def __exit__(self, *_: object) -> None:
        self.spool.close()

    def measure(self, workers: int | None, scheduler: str | None, progress: bool) -> None:
        # A folder's bar counts its files, and a single file's counts its seconds.
        is_folder = self.contents.is_folder
        tracking = replace(self.tracking, progress=progress and not is_folder)
        jobs = [measuring_job(member, self.plan, tracking) for member in self.contents.members]
        self._run(jobs, workers, scheduler, progress and is_folder)
        self._report(jobs)
        self.parts = Finishing(self._columns, self.plan, self._decisions(), self._tracks_over)
        if is_folder:
            self._tell_speakers()
        if self.options.save_grids:
            self._save_grids(Path(self.options.save_grids))

    def save(self) -> None:
        assert self.output
        record = settings_beside(self.output)
        was_tracked = self.contents.is_folder or is_recording(self.contents.source)
        engine = recorded_settings(self.tracking.settings) if was_tracked else {"settings": None}
        recordings = {one.origin.file: self._whereabouts(one, found) for one, found in self._kept()}
        with locked(self.output):  # a review may be writing the same table
            save_parts(self.output, self.parts, self.parts.n_rows)
            save_settings(
                record,
                table=self.output.name,
                **engine,
                measure=asdict(self.plan) | asdict(self.options),
                failures=self.failures,
                recordings=recordings,
            )

    def _tracks_over(self, file: str, tier: str, spans: Sequence[Span]) -> list[Track]:
        members = self.contents.members
        number = next(n for n, member in enumerate(members) if member.origin.file == file)
        tracking = as_heard(self.tracking, self.spool.get(number).get("heard", {}), tier)
        return tracks_of_file(members[number].source, tracking, spans)

    def _decisions(self) -> Decisions | None:
        if self.options.review:
            return read_decisions(self.options.review)
        beside = self.output and decisions_beside(self.output)
        return read_decisions(beside) if beside and beside.exists() else None

    def _run(self, jobs: list[Job], workers: int | None, scheduler: str | None, bar: bool) -> None:
        pending = {}
        for number, job in enumerate(jobs):
            if record := self.records.get(job.key):
                self.spool.put(number, record)
            else:
                pending[number] = job
        self.n_reused = len(jobs) - len(pending)
        errors = {}
        for number, outcome in run_jobs(pending, workers, scheduler, bar):
            if outcome.error:
                errors[number] = outcome.error
                continue
            record = json.loads(outcome.content) | {"notices": outcome.notices}
            self.records.put(jobs[number].key, record)
            self.spool.put(number, record)
        self.records.keep_only({job.key for job in jobs})
        self.failures += [jobs[number].as_given(error) for number, error in sorted(errors.items())]

    def _kept(self) -> Iterator[tuple[Member, Any]]:
        """In the order of the files' names."""
        return ((self.contents.members[number], record) for number, record in self.spool)

    def _columns(self) -> Iterator[Columns]:
        return (record["columns"] for _, record in self.spool if "columns" in record)

    def _report(self, jobs: list[Job]) -> None:
        notices, unmatched, unplaced = [], [], Counter[str]()
        for number, record in self.spool:
            as_given = jobs[number].as_given
            for text, is_warning in record["notices"]:
                notices.append(Notice(as_given(text), is_warning))
            if "unmatched" in record:
                unmatched.append(as_given(record["unmatched"]))
            unplaced.update(record["unplaced"])
        pass_on_grouped(notices)
        if self.contents.is_folder:
            tell_unplaced(unplaced, self.plan.alphabet, self.contents.source)
        if len(unmatched) == len(self.spool):
            first, *others = [*self.failures, *unmatched]
            rest = f" (nor did the other {len(others)} files give a row)" if others else ""
            raise TvqcpError(first + rest)
        for message in unmatched:
            warn(message)

    def _tell_speakers(self) -> None:
        names = list(self.parts.speakers)
        reasons = {reason: None for _, record in self.spool for reason in record.get("reasons", ())}
        count = "1 speaker" if len(names) == 1 else f"{len(names)} speakers"
        basis = " and ".join(reasons)
        remedy = "" if basis == BY_LIST else "; --speakers overrides that"
        inform(f"{count}, going by {basis}: {listed(names, 5)}{remedy}")

    def _save_grids(self, folder: Path) -> None:
        for member, record in self._kept():
            path = folder / f"{member.origin.file}.TextGrid"
            write_bytes(path, record["grid"].encode(), is_textgrid=True, keep_others=True)

    def _whereabouts(self, member: Member, record: Any) -> dict[str, Any]:
        """For `review`. The paths count from the table, so that a whole project can be moved."""
        folder = Path(self.output or "").absolute().parent
        grid = member.grid and _seen_from(folder, member.grid)
        source = _seen_from(folder, member.source)
        return {"source": source, "grid": grid, **record.get("heard", {})}


def _seen_from(folder: Path, path: Path) -> str:
    with suppress(ValueError):  # on Windows, another drive has no relative path
        return Path(os.path.relpath(path, folder)).as_posix()
    return str(path.absolute())
