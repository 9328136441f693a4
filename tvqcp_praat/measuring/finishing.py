"""The steps that turn measured rows into a table. `measure`, a folder and the review all run them.

A step that needs the whole table goes through its parts twice: to learn, and then to change them.
"""

from ..decisions.corrections import Corrections, decided
from ..summaries.normalization import normalised
from ..summaries.trajectories import with_trajectory_lengths
from ..vowels.classes import with_classes
from ..vowels.durations import long_enough
from ..vowels.outliers import with_unusual_marked
from ..vowels.parts import Parts, Spool, Tables
from ..vowels.plan import Plan
from ..vowels.second_look import with_second_look
from ..vowels.wide import widened


def finished(measured: Parts, plan: Plan, corrections: Corrections | None = None) -> Tables:
    classified = with_classes(measured, plan.classes, plan.alphabet)
    looked = with_second_look(classified, plan)
    parts = with_unusual_marked(looked, plan)
    parts = decided(parts, corrections)
    parts = long_enough(parts, plan.min_duration)
    parts = Spool(map(with_trajectory_lengths, parts)) if plan.has_several_points else parts
    parts = normalised(parts, plan.normalize)
    return Spool(map(widened, parts)) if plan.wide else parts
