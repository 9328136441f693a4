"""What a row needs the whole table for: the speaker's other tokens, decisions and normalisation."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from ..decisions.boundaries import Boundaries, Tracks
from ..decisions.corrections import Corrections
from ..decisions.decision import Decisions
from ..summaries.normalization import SpeakerNorms
from ..tables.writing import Columns
from ..vowels.durations import Durations
from ..vowels.outliers import Outliers
from ..vowels.plan import Plan
from ..vowels.wide import widened


class Finishing:
    """`parts` gives each file's rows anew at each call, so that only one file's are in memory."""

    def __init__(
        self,
        parts: Callable[[], Iterable[Columns]],
        plan: Plan,
        decisions: Decisions | None = None,
        tracks: Tracks | None = None,
    ) -> None:
        self.parts, self.plan = parts, plan
        self.outliers, self.norms = Outliers(plan), SpeakerNorms(plan)
        self.corrections = Corrections(decisions, Boundaries(plan, tracks))
        self.durations = Durations(plan.min_duration)
        self.n_rows = 0
        self.speakers: dict[str, None] = {}
        for part in parts():
            self.outliers.add(part)
            decided = self.corrections.apply(part)
            self.durations.add(decided)
            if kept := self.durations.long_enough(decided):
                self.norms.add(kept)
                self.speakers |= dict.fromkeys(kept["speaker"])
                self.n_rows += len((widened(kept) if plan.wide else kept)["file"])
        self.durations.report()
        self.corrections.report()
        self.norms.report()

    def __iter__(self) -> Iterator[Columns]:
        for part in self.parts():
            decided = self.corrections.apply(self.outliers.apply(part))
            if kept := self.durations.long_enough(decided):
                done = self.norms.apply(kept)
                done = {name: values for name, values in done.items() if name != "_confidences"}
                yield widened(done) if self.plan.wide else done


def finished(
    columns: Columns, plan: Plan, decisions: Decisions | None = None, tracks: Tracks | None = None
) -> Columns:
    return next(iter(Finishing(lambda: [columns], plan, decisions, tracks)))
