"""What a caller passed to `measure` or `annotate`, opened as one labelled source."""

from typing import Any

from ..analysis import Tracking
from ..files import PathLike
from ..inputs import Source, is_path, labels_for, name_of
from ..labels.spelling import Spelling
from ..speakers.lists import read_speakers
from ..speakers.precedence import Origin
from ..vowels.plan import Plan
from ..vowels.sources import LabelledSource


def with_labels(
    source: Source,
    grid: Any,
    plan: Plan,
    tracking: Tracking,
    origin: Origin,
    spelling: Spelling | None = None,
) -> LabelledSource:
    """The labels are read first, so that a mistake in them does not wait for the analysis."""
    labels = None if plan.find and grid is None else labels_for(source, grid)
    return LabelledSource(source, labels, plan, tracking, origin, spelling)


def file_name(source: Source, grid: Any) -> str:
    """A source in memory goes by the name of its label file."""
    return name_of(grid) if is_path(grid) and not source.path else source.stem


def lone_origin(file: str, speakers: PathLike | None = None) -> Origin:
    """Of a file that is measured by itself."""
    if not speakers:
        return Origin(file, file)
    entries, empty_facts = read_speakers(speakers, [file])
    return Origin(file, file, entries=entries[file], facts=empty_facts)
