"""What each action of the page makes of a token's decision."""

import math
from dataclasses import replace

import numpy as np

from ..decisions.decision import HERTZ, Decision, Span
from ..decisions.measured_columns import labelled_span
from ..errors import TvqcpError
from ..tables.cells import tidy
from ..tracks import Array
from ..vowels.columns import measured
from ..vowels.verdicts import ACCEPTED, CORRECTED, EXCLUDED
from .shown_formants import Shown, decided_courses, through
from .views import View

_KEPT_FORMANTS = 3  # accepting a vowel keeps these against a later engine
_SHORTEST, _FURTHEST = 0.01, 2.0  # seconds: of a vowel, and that a boundary may move


class Edit:
    def __init__(self, shown: Shown, is_outdated: bool = False) -> None:
        token, _, old = self.shown = shown
        self.token, self.labelled = token, labelled_span(token)
        self.span = Span(token["start"][0], token["end"][0])
        label = token.get(measured("label"), token["label"])[0]
        middle = sum(self.labelled) / 2
        fresh = Decision(token["file"][0], token["tier"][0], middle, "")
        if old and is_outdated:
            fresh.note, fresh.others = old.note, old.others
        elif old:
            seen = {n: hertz for n, hertz in old.values.items() if old.was_seen_over(n, self.span)}
            fresh = _with_only(old, seen)
        self.old = replace(fresh, label=label, start=self.labelled.start, end=self.labelled.end)

    def cleared(self) -> Decision | None:
        """The note and the user's own columns are no part of the decision, so they stay."""
        return _unless_empty(Edit(self.shown, is_outdated=True).old)

    def excluded(self) -> Decision:
        return replace(_with_only(self.old, {}), kind=EXCLUDED)

    def accepted(self, view: View | None) -> Decision:
        """The values are saved as they were seen. Without a view, the table's own rows are."""
        if self.old.kind != EXCLUDED and self.old.values.keys() - self._blanks.keys():
            return self.old
        decision = replace(_with_only(self.old, self._blanks), kind=ACCEPTED)
        numbers = [n for n in range(1, _KEPT_FORMANTS + 1) if f"F{n}" in self.token]
        numbers = [number for number in numbers if number not in decision.values]
        if view:
            seen = {number: view.measured[number - 1] for number in numbers}
            return self._with_courses(decision, view.times, seen)
        if "coefficient" in self.token:
            return decision
        times = np.array(self.token["time"])
        courses = {number: np.array(self.token[f"F{number}"], float) for number in numbers}
        decision = self._with_courses(decision, times, courses)
        return replace(decision, contour_times=tuple(times.tolist()))

    def picked(self, view: View, reading: int) -> Decision:
        if not 0 <= reading < len(view.readings):
            raise TvqcpError(f"there is no reading {reading + 1}; pick one of those shown")
        decision = replace(_with_only(self.old, self._blanks), kind=CORRECTED)
        numbered = enumerate(view.readings[reading], 1)
        courses = {number: own for number, own in numbered if number not in self._blanks}
        return self._with_courses(decision, view.times, courses)

    def moved(self, view: View, formant: int, handle: int, hertz: float) -> Decision:
        """One value is set by hand, and the formant's course bends to meet it."""
        exists = 0 < formant <= len(view.measured) and 0 <= handle < len(view.handles)
        if not (exists and HERTZ[0] <= hertz <= HERTZ[1]):
            raise TvqcpError(f"F{formant} cannot be {hertz:g}; give {HERTZ[0]} to {HERTZ[1]} Hz")
        decision, courses = self._corrections(view)
        now = courses.get(formant, view.measured[formant - 1])
        values = np.interp(view.handles, view.times, now)
        values[handle] = hertz
        courses[formant] = through(view.times, now, view.handles, values)
        return self._with_courses(decision, view.times, courses)

    def blanked(self, formant: int, is_blank: bool) -> Decision | None:
        if f"F{formant}" not in self.token:
            raise TvqcpError(f"the table has no F{formant}; measure with more formants")
        others = {n: hertz for n, hertz in self.old.values.items() if n != formant}
        decision = _with_only(self.old, others)
        if is_blank:
            decision.values[formant] = math.nan
        return _settled(decision)

    def labelled_as(self, label: str) -> Decision | None:
        if not tidy(label):
            raise TvqcpError("a label cannot be empty; to leave this vowel out, exclude it")
        new_label = "" if tidy(label) == self.old.label else tidy(label)
        return _settled(replace(self.old, new_label=new_label))

    def noted(self, note: str) -> Decision | None:
        return _unless_empty(replace(self.old, note=tidy(note)))

    def bounded(self, span: Span) -> Decision | None:
        """The values belonged to the old stretch, so they go. A blank stays."""
        distance = max(abs(new - old) for new, old in zip(span, self.labelled, strict=True))
        if not (span.end - span.start >= _SHORTEST and distance <= _FURTHEST):
            raise TvqcpError(
                f"a vowel cannot last from {span.start:g} to {span.end:g} s; leave it "
                f"{1000 * _SHORTEST:g} ms at least, within {_FURTHEST:g} s of its label"
            )
        pairs = zip(span, self.labelled, strict=True)
        start, end = (math.nan if abs(new - old) < 5e-4 else round(new, 6) for new, old in pairs)
        decision = replace(_with_only(self.old, self._blanks), new_start=start, new_end=end)
        return _settled(replace(decision, kind=EXCLUDED if self.old.kind == EXCLUDED else ""))

    @property
    def _blanks(self) -> dict[int, float]:
        return {n: hertz for n, hertz in self.old.values.items() if math.isnan(hertz)}

    def _corrections(self, view: View) -> tuple[Decision, dict[int, Array]]:
        """The old decision without its courses, and those courses that differ from the engine's."""
        now = decided_courses(view.times, view.measured, self.shown._replace(decision=self.old))
        differing = {
            number: course
            for number, course in enumerate(now, 1)
            if number not in self._blanks
            and not np.array_equal(course, view.measured[number - 1], equal_nan=True)
        }
        return replace(_with_only(self.old, self._blanks), kind=CORRECTED), differing

    def _with_courses(
        self, decision: Decision, times: Array, courses: dict[int, Array]
    ) -> Decision:
        middle = sum(self.span) / 2
        is_in_label = self.labelled.start < middle < self.labelled.end
        decision.time = round(
            middle if is_in_label else sum(self.labelled) / 2, 6
        )  # as it is saved
        decision.contour_start, decision.contour_times = float(times[0]), ()
        for number, course in courses.items():
            if (known := ~np.isnan(course)).any():
                contour = decision.contours[number] = course.clip(*HERTZ).round()
                value = np.interp(decision.time, times[known], contour[known])
                decision.values[number] = round(float(value), 1)
        return decision


def _with_only(decision: Decision, values: dict[int, float]) -> Decision:
    """A copy with these values, and the contours that belong to them."""
    contours = {n: one for n, one in decision.contours.items() if n in values}
    copy = replace(decision, values=dict(values), contours=contours)
    return copy if contours else replace(copy, contour_start=math.nan, contour_times=())


def _settled(decision: Decision) -> Decision | None:
    """A mend makes a vowel corrected, and taking back its only mend makes it undecided."""
    is_mended = decision.values or decision.new_label or decision.moves_boundaries
    if decision.kind in ("", CORRECTED):
        decision.kind = CORRECTED if is_mended else ""
    return _unless_empty(decision)


def _unless_empty(decision: Decision) -> Decision | None:
    has_own_cells = any(value == value and value != "" for value in decision.others.values())
    return decision if decision.kind or decision.note or has_own_cells else None
