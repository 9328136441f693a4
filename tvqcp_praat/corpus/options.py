"""All that a run of `measure` was asked to do, checked once."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from ..analysis import Tracking
from ..errors import TvqcpError
from ..files import PathLike
from ..vowels.plan import Plan


@dataclass(frozen=True)
class CorpusOptions:
    speaker_pattern: str | None = None
    names: str | None = None
    speakers: PathLike | None = None
    review: PathLike | None = None
    save_grids: PathLike | None = None


def sorted_out(given: Mapping[str, Any]) -> tuple[Plan, Tracking, CorpusOptions]:
    """Each keyword goes to the options that it belongs to."""
    own = {field.name: given.get(field.name) or None for field in fields(CorpusOptions)}
    plan, others = Plan.among({name: value for name, value in given.items() if name not in own})
    if own["save_grids"] and not plan.find:
        raise TvqcpError("save_grids keeps the vowels that find finds; give find too")
    return plan, Tracking.of(**others), CorpusOptions(**own)
