"""A track file for each recording in a folder."""

import hashlib
import os
from collections import Counter
from dataclasses import asdict
from functools import partial
from pathlib import Path

from ..analysis import recorded_settings, track
from ..errors import Notice, TvqcpError, held_notices, pass_on_grouped
from ..files import AUDIO_SUFFIXES, write_bytes
from ..formats.registry import WRITABLE, encode, format_for
from ..settings import Settings
from ..vowels.settings_file import save_settings
from .jobs import Job, run_jobs
from .pairing import files_of_kind
from .resume import Records, job_key


def recordings_in(sources: list[Path]) -> dict[Path, Path]:
    """Each recording, and the place that its track takes in the output folder."""
    found: dict[Path, Path] = {}
    for source in sources:
        paths = files_of_kind(source, AUDIO_SUFFIXES, "recordings") if source.is_dir() else [source]
        root = source if source.is_dir() and len(sources) == 1 else source.parent
        found |= {path: path.relative_to(root) for path in paths}
    return found


def track_recordings(
    recordings: dict[Path, Path],
    output: Path,
    to: str,
    workers: int | None,
    scheduler: str | None,
    settings: Settings,
) -> tuple[int, list[str]]:
    """How many tracks an earlier run had left, and the failures."""
    recorded, format = recorded_settings(settings), format_for("", to)
    records = Records(output / ".tvqcp-resume")
    targets = [output / place.with_suffix(format.suffixes[0]) for place in recordings.values()]
    uses = Counter(str(target).casefold() for target in targets)
    failures, pending, reused = [], {}, 0
    for number, (path, target) in enumerate(zip(recordings, targets, strict=True)):
        key = job_key([recorded, format.name, target.name], path)
        if uses[str(target).casefold()] > 1:
            failures.append(
                f"{path}: another recording would also become {target}; rename one of them"
            )
        elif records.get(_record_name(target, output)) == key and target.is_file():
            reused += 1
        else:
            work = partial(_track_file, path.absolute(), format.name, str(output), settings)
            pending[number] = Job([path], key, work)
    notices: list[Notice] = []
    with held_notices():
        for number, outcome in run_jobs(pending, workers, scheduler, progress=True):
            job, target = pending[number], targets[number]
            notices += [one._replace(text=job.as_given(one.text)) for one in outcome.notices]
            try:
                if outcome.error:
                    raise TvqcpError(job.as_given(outcome.error))
                write_bytes(target, outcome.result, keep_others=True)
                records.put(_record_name(target, output), job.key)
            except TvqcpError as cause:
                failures.append(str(cause))
    pass_on_grouped(sorted(notices))
    failures.sort()
    save_settings(output / "tvqcp.settings.json", **recorded, format=format.name, failures=failures)
    return reused, failures


def _record_name(target: Path, output: Path) -> str:
    """One record a target, so that a return to earlier settings does not find a stale one."""
    return hashlib.sha256(os.fsencode(target.relative_to(output))).hexdigest()[:32]


def _track_file(
    path: Path, format: str, name: str, settings: Settings, workers: int | None
) -> bytes:
    return encode(track(path, jobs=workers, **asdict(settings)), WRITABLE[format], name)
