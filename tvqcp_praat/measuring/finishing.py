"""The steps that turn measured rows into a table. `measure`, a folder and the review all run them.

A step that needs the whole table goes through its parts twice: to learn, and then to change them.
"""

from ..decisions.corrections import Corrections, decided
from ..summaries.normalization import normalised
from ..vowels.durations import long_enough
from ..vowels.outliers import with_unusual_marked
from ..vowels.parts import Parts, Spool, Tables
from ..vowels.plan import Plan
from ..vowels.second_look import with_second_look
from ..vowels.wide import widened


def finished(measured: Parts, plan: Plan, corrections: Corrections | None = None) -> Tables:
    looked = with_second_look(measured, plan)
    parts = with_unusual_marked(looked, plan)
    parts = decided(parts, corrections)
    parts = long_enough(parts, plan.min_duration)
    parts = normalised(parts, plan)
    return Spool(map(widened, parts)) if plan.wide else parts
