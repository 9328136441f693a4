"""One run of `measure`, from a folder or a file to the saved table."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any

from ..analysis import recorded_settings
from ..decisions.review_file import decisions_beside, read_decisions
from ..errors import Notice, TvqcpError, inform, listed, pass_on_grouped, warn
from ..files import PathLike, check_target, protect_inputs, write_bytes
from ..inputs import is_recording
from ..labels.alphabets import tell_unplaced
from ..labels.textgrid import write_grid
from ..labels.tiers import VOWELS
from ..labels.tokens import NoMatchingLabel
from ..measuring.finishing import Finishing
from ..settings import Settings
from ..tables.writing import table_suffix
from ..vowels.plan import Plan
from ..vowels.sources import LabelledSource
from ..vowels.table_files import save_parts, save_settings, settings_beside
from .contents import Contents, Member
from .jobs import Job, run_jobs
from .resume import Records, job_key

_RUN_OPTIONS = ("speaker_pattern", "names", "speakers", "review", "save_grids")


class Run:
    """Each file's rows go to a private file as they come. So memory stays flat, and no other run can take them away."""

    parts: Finishing

    def __init__(self, source: PathLike, grids: PathLike | None, output: Path | None, options: dict[str, Any]) -> None:
        self.output, self.given = output, dict(options)
        self.own = {name: self.given.pop(name, None) or None for name in _RUN_OPTIONS}
        self.plan, self.settings = Plan.take(self.given), Settings.choose(**self.given)
        if self.own["save_grids"] and not self.plan.find:
            raise TvqcpError("save_grids keeps the vowels that find finds; give find too")
        if output:
            table_suffix(output)
            check_target(output)
        self.contents = contents = Contents(source, grids, bool(self.plan.find))
        if output:
            protect_inputs([output], [*contents.inputs, self.own["speakers"], self.own["review"]])
        self._decisions()  # a mistake in them should not wait for the analysis
        contents.name_speakers(self.own["speaker_pattern"], self.own["names"], self.own["speakers"])
        if contents.is_folder and self.plan.labels == VOWELS and not self.plan.find:
            self.plan.alphabet = contents.alphabet(self.plan)
        self.failures, self.n_reused = contents.failures, 0
        self.n_files = len(contents.members) + len(self.failures)
        self.records = Records(output.with_name(f".{output.name}.resume") if output and contents.is_folder else None)
        self.spool = TemporaryFile()  # noqa: SIM115
        self.places: dict[int, int] = {}  # in the spool, by the member's number

    def __enter__(self) -> Run:
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(OSError):
            self.spool.close()

    def measure(self, workers: int | None, scheduler: str | None, progress: bool) -> None:
        jobs = [self._job(member, progress and not self.contents.is_folder) for member in self.contents.members]
        numbers, errors = {job.key: number for number, job in enumerate(jobs)}, {}
        for number, job in enumerate(jobs):
            if record := self.records.get(job.key):
                self._keep(number, record)
        self.n_reused = len(self.places)
        pending = [job for number, job in enumerate(jobs) if number not in self.places]
        for outcome in run_jobs(pending, workers, scheduler, progress and self.contents.is_folder):
            if outcome.error:
                errors[numbers[outcome.key]] = outcome.error
            else:
                record = {**json.loads(outcome.content), "notices": outcome.notices}
                self.records.put(outcome.key, record)
                self._keep(numbers[outcome.key], record)
        self.records.keep_only(numbers)
        self.failures += [error for _, error in sorted(errors.items())]
        self._report()
        self.parts = Finishing(
            lambda: (record["columns"] for _, record in self._kept() if "columns" in record),
            self.plan,
            self._decisions(),
        )
        self._tell_speakers()
        if self.own["save_grids"]:
            self._save_grids(Path(self.own["save_grids"]))

    def save(self) -> None:
        assert self.output
        record = settings_beside(self.output)
        save_parts(self.output, self.parts, self.parts.n_rows)
        analysed = self.contents.is_folder or is_recording(self.contents.source)
        save_settings(
            record,
            table=self.output.name,
            **(recorded_settings(self.settings) if analysed else {"settings": None}),
            measure=asdict(self.plan) | self.own,
            failures=self.failures,
            recordings={member.origin.file: self._whereabouts(member, found) for member, found in self._kept()},
        )

    def _decisions(self) -> Any:
        if self.own["review"]:
            return read_decisions(self.own["review"])
        beside = self.output and decisions_beside(self.output)
        return read_decisions(beside) if beside and beside.exists() else None

    def _job(self, member: Member, progress: bool) -> Job:
        # These two are applied to the stored rows, so changing them redoes nothing.
        options = [asdict(self.settings), asdict(replace(self.plan, normalize=None, wide=False)), asdict(member.origin)]
        grids = (
            [member.grid.with_suffix(suffix) for suffix in (member.grid.suffix, ".wrd", ".WRD")] if member.grid else []
        )
        if self.contents.is_folder:  # a worker may have another working folder
            member = replace(member, source=member.source.absolute(), grid=member.grid and member.grid.absolute())
        work = partial(_measure_member, member, self.plan, self.given, progress)
        return Job(str(member.source), job_key(options, member.source, *grids), work)

    def _keep(self, number: int, record: Any) -> None:
        try:
            self.places[number] = self.spool.seek(0, os.SEEK_END)
            self.spool.write(json.dumps(record).encode() + b"\n")
            self.spool.flush()
        except OSError as error:
            raise TvqcpError(f"the temporary folder cannot hold the rows ({error.strerror}); free some space") from None

    def _kept(self) -> Iterator[tuple[Member, Any]]:
        """In the order of the files' names."""
        for number, place in sorted(self.places.items()):
            self.spool.seek(place)
            yield self.contents.members[number], json.loads(self.spool.readline())

    def _report(self) -> None:
        notices, unmatched, unplaced = [], [], set()
        for _, record in self._kept():
            notices += [Notice(*notice) for notice in record["notices"]]
            unmatched += [record["unmatched"]] if "unmatched" in record else []
            unplaced.update(record["unplaced"])
        pass_on_grouped(notices)
        if self.contents.is_folder:
            tell_unplaced(unplaced, self.plan.alphabet, self.contents.source)
        if len(unmatched) == len(self.places):
            causes = [*self.failures, *unmatched]
            others = f" (nor did the other {len(causes) - 1} files give a row)" if len(causes) > 1 else ""
            raise TvqcpError(causes[0] + others)
        for message in unmatched:
            warn(message)

    def _tell_speakers(self) -> None:
        if self.contents.is_folder:
            guessed = {member.origin.speaker for member in self.contents.members}
            names = list(self.parts.speakers)
            by_tiers = not self.own["speakers"] and any(name not in guessed for name in names)
            reason = "the tiers' names" if by_tiers else self.contents.speakers_by
            count = f"{len(names)} speaker{'s' * (len(names) > 1)}"
            inform(f"{count}, going by {reason}: {listed(names, 5)}; --speakers overrides that")

    def _save_grids(self, folder: Path) -> None:
        for member, record in self._kept():
            path = folder / f"{member.origin.file}.TextGrid"
            write_bytes(path, record["grid"].encode(), is_textgrid=True, keep_others=True)

    def _whereabouts(self, member: Member, record: Any) -> dict[str, Any]:
        """For `review`. The paths count from the table, so that a whole project can be moved."""

        def near(path: Path | None) -> str | None:
            if path is None:
                return None
            with suppress(ValueError):  # on Windows, another drive has no relative path
                return Path(os.path.relpath(path, Path(self.output or "").absolute().parent)).as_posix()
            return str(path.absolute())

        return {"source": near(member.source), "grid": near(member.grid), **record.get("heard", {})}


def _measure_member(member: Member, plan: Plan, settings: dict[str, Any], progress: bool, workers: int | None) -> bytes:
    running = {"jobs": workers, "progress": progress} if is_recording(member.source) else {}
    source = LabelledSource(member.source, member.grid, plan, settings | running, member.origin)
    try:
        record: dict[str, Any] = {"columns": source.columns()}
    except NoMatchingLabel as cause:
        return json.dumps({"unmatched": str(cause), "unplaced": source.unplaced}).encode()
    heard = {
        "channels": {tier: n for tier, n in source.channels.items() if n},
        "mp3_clock": source.options.get("mp3_clock"),
    }
    record |= {"unplaced": source.unplaced, "heard": {name: value for name, value in heard.items() if value}}
    return json.dumps(record | ({"grid": write_grid(source.grid).decode()} if plan.find else {})).encode()
