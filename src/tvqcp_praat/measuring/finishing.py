"""What a row needs the whole table for: its speaker's other tokens, the user's decisions, and normalisation."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from ..decisions.corrections import Corrections
from ..decisions.review_file import Decisions
from ..summaries.normalization import SpeakerNorms
from ..tables.writing import Columns
from ..vowels.outliers import Outliers
from ..vowels.plan import Plan
from ..vowels.wide import widened


class Finishing:
    """`parts` gives each file's rows anew at each call, so that only one file's are in memory."""

    def __init__(self, parts: Callable[[], Iterable[Columns]], plan: Plan, decisions: Decisions | None = None) -> None:
        self.parts, self.plan = parts, plan
        self.outliers, self.corrections, self.norms = Outliers(plan), Corrections(decisions, plan), SpeakerNorms(plan)
        self.n_rows = 0
        self.speakers: dict[str, None] = {}
        for part in parts():
            self.outliers.add(part)
            self.norms.add(self.corrections.apply(part))
            self.speakers |= dict.fromkeys(part["speaker"])
            self.n_rows += len((widened(part) if plan.wide else part)["file"])
        self.corrections.report()
        self.norms.report()

    def __iter__(self) -> Iterator[Columns]:
        for part in self.parts():
            done = self.norms.apply(self.corrections.apply(self.outliers.apply(part)))
            done = {name: values for name, values in done.items() if name != "_confidences"}
            yield widened(done) if self.plan.wide else done


def finished(columns: Columns, plan: Plan, decisions: Decisions | None = None) -> Columns:
    return next(iter(Finishing(lambda: [columns], plan, decisions)))
