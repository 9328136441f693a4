"""Decisions applied to a table's rows."""

from __future__ import annotations

from itertools import combinations

import numpy as np

from ..errors import inform, listed, warn
from ..speakers.names import name_key
from ..tables.writing import Columns, count_rows, rows_of, with_rows_replaced
from ..vowels.columns import Scope, column_of, formants_among, measured
from ..vowels.doubt import joined, without
from ..vowels.parts import Spool, Tables
from ..vowels.plan import Plan
from ..vowels.verdicts import CORRECTED, EXCLUDED
from .boundaries import Boundaries, span_of
from .decision import Decision, Decisions, Span
from .matching import Match, by_file, matches
from .measured_columns import NOTE, kept_beside, with_new_classes, with_stress
from .values import Vowel, decided_values

MOVED = "its boundaries moved since it was judged"
_UNSEEN = "its new boundaries reach beyond what was judged"
_BACKWARD = "its new end is not after its start"
_OTHER_LABEL = "the column label only records what was judged; to change a label, use new_label"
_REMEDIES = {
    MOVED: "these decisions were not applied, since their vowels' boundaries have moved; "
    "review them again",
    _UNSEEN: "the saved values of these do not reach their new boundaries, so they were measured "
    "afresh; review them again",
    _BACKWARD: "these would end before they start, so they were not applied; "
    "check new_start and new_end",
    _OTHER_LABEL: f"these now have another label in the table; {_OTHER_LABEL}",
}


def decided(parts: Tables, corrections: Corrections | None) -> Tables:
    if corrections is None or not corrections.rows:
        return parts
    result = Spool(map(corrections.laid_over, parts))
    corrections.report()
    return result


class Corrections:
    def __init__(self, decisions: Decisions | None, boundaries: Boundaries) -> None:
        self.boundaries, self.plan = boundaries, boundaries.plan
        self.name = decisions.name if decisions else ""
        self.by_file = by_file(decisions.rows if decisions else [])
        self.rows = [one for own in self.by_file.values() for one in own]
        # Every part of a table gets the same columns, whichever decisions are about it.
        self._moves = any(one.moves_boundaries for one in self.rows)
        self._relabels = any(one.new_label for one in self.rows)
        self._has_notes = any(one.note for one in self.rows)
        self.placed: set[Decision] = set()
        self._troubles: dict[str, dict[Decision, None]] = {}

    def laid_over(self, columns: Columns) -> Columns:
        """`columns` are as measured, and stay so."""
        if not self.rows:
            return columns
        found = list({match.rows[0]: match for match in self.ranked_matches(columns)}.values())
        originals = [rows_of(columns, match.rows) for match in found]
        tokens = self._between_new_boundaries(found, originals)
        kept, replacements = self._changeable(columns), []
        for match, original, token in zip(found, originals, tokens, strict=True):
            token = self._decided(token, span_of(original), match)
            replacements.append((match.rows, kept_beside(token, original, kept)))
        undecided = columns | {measured(name): columns[name] for name in kept}
        undecided |= {NOTE: [""] * count_rows(columns)} if self._has_notes else {}
        result = with_rows_replaced(undecided, replacements)
        for following in (with_stress, with_new_classes) if self._relabels else ():
            result = following(result, result[measured("label")], self.plan)
        return result

    def ranked_matches(self, columns: Columns) -> list[Match]:
        """Of those for one vowel, the last holds. A mere note overrules no decision."""
        found = matches(columns, self.by_file)
        self.placed.update(match.decision for match in found)
        return sorted(found, key=lambda one: (not one.is_outdated, bool(one.decision.kind)))

    def unplaced(self) -> list[str]:
        return [one.place for one in self.rows if one not in self.placed]

    def warnings(self, most: int = 8) -> list[str]:
        texts = []
        for trouble, decisions in self._troubles.items():
            advice = _REMEDIES.get(trouble, f"in these, {trouble}, so they stay doubtful")
            texts.append(f"{advice}: {listed([one.place for one in decisions], most)}")
        if lost := self.unplaced():
            texts.append(f"these fit no vowel of the table, and stay unused: {listed(lost, most)}")
        return texts

    def report(self) -> None:
        unused = {one for trouble in (MOVED, _BACKWARD) for one in self._troubles.get(trouble, ())}
        if count := len({one for one in self.placed if one.kind} - unused):
            decisions_were = "decision was" if count == 1 else "decisions were"
            inform(f"{self.name}: {count} {decisions_were} applied")
        for text in self.warnings():
            warn(f"{self.name}: {text}")

    def _changeable(self, columns: Columns) -> list[str]:
        """The columns that some decision may change."""
        correctable = (name for name in columns if column_of(name).correctable)
        values = [name for name in correctable if column_of(name).scope is not Scope.TOKEN]
        names = [name for name in ("label", "vowel_class") if name in columns]
        return ["start", "end"] * self._moves + values + names * self._relabels

    def _between_new_boundaries(self, found: list[Match], tokens: list[Columns]) -> list[Columns]:
        wanted = {}
        for index, (_, decision, is_outdated) in enumerate(found):
            labelled = span_of(tokens[index])
            span = decision.span_for(labelled)
            differs = np.abs(np.subtract(span, labelled)).max() > 1e-6
            if differs and not is_outdated and span.end > span.start:
                wanted[index] = tokens[index], span
        moved = dict(zip(wanted, self.boundaries.moved(list(wanted.values())), strict=True))
        return [moved.get(index, token) for index, token in enumerate(tokens)]

    def _decided(self, token: Columns, labelled: Span, match: Match) -> Columns:
        """One vowel with its new values, doubt, label and verdict, if the decision holds."""
        token = {name: list(values) for name, values in token.items()}
        _, decision, is_outdated = match
        rows, span = list(range(count_rows(token))), decision.span_for(labelled)
        is_backward = decision.moves_boundaries and span.end <= span.start
        if decision.kind and (is_outdated or is_backward):
            self._doubt(token, rows, decision, MOVED if is_outdated else _BACKWARD)
        elif decision.kind:
            labels = map(name_key, (decision.label, decision.new_label))
            if decision.label and name_key(token["label"][0]) not in labels:
                self._troubles.setdefault(_OTHER_LABEL, {})[decision] = None
            kind = self._change(token, rows, decision)
            token["review"] = [kind] * len(rows)
            token["label"] = [decision.new_label or label for label in token["label"]]
        doubtful = list(map(bool, token["doubt"]))
        return token | {"doubtful": doubtful, NOTE: [decision.note] * len(rows)}

    def _change(self, columns: Columns, rows: list[int], decision: Decision) -> str:
        rows = sorted(rows, key=columns[self.plan.position].__getitem__)
        vowel = Vowel.of(columns, rows, self.plan)
        numbers = [number for number in decision.values if f"F{number}" in columns]
        seen = [number for number in numbers if decision.was_seen_over(number, vowel.span)]
        corrected = [n for n in seen if _set_formant(columns, rows, vowel, decision, n)]
        formants = set(range(1, len(formants_among(columns)) + 1))
        judged = set(seen) | set(filter(decision.accepts, formants))
        is_whole_judged = all(n in judged for n in formants if n <= self.plan.check_formants)
        columns["doubt"] = [without(doubt, judged, is_whole_judged) for doubt in columns["doubt"]]
        if len(seen) < len(numbers):
            self._doubt(columns, rows, decision, _UNSEEN)
        if disorder := _disorder(columns, rows, corrected, self.plan):
            self._doubt(columns, rows, decision, disorder)
        is_mended = corrected or decision.new_label or decision.moves_boundaries
        return CORRECTED if is_mended and decision.kind != EXCLUDED else decision.kind

    def _doubt(self, columns: Columns, rows: list[int], decision: Decision, why: str) -> None:
        self._troubles.setdefault(why, {})[decision] = None
        for row in rows:
            columns["doubt"][row] = joined([columns["doubt"][row], why])


def _set_formant(
    columns: Columns, rows: list[int], vowel: Vowel, decision: Decision, number: int
) -> bool:
    """Whether this corrects the formant. Holding it to its accepted value does not."""
    old = np.array([columns[f"F{number}"][row] for row in rows], float)
    new = decided_values(vowel, decision, number, old)
    if new is None:
        return False
    changes = {f"F{number}": new.hertz, f"F{number}_bark": new.barks}
    if not new.is_same_pole:
        changes[f"B{number}"] = np.full(len(rows), np.nan)
    for name in changes.keys() & columns.keys():
        for row, value in zip(rows, changes[name].tolist(), strict=True):
            columns[name][row] = value
    return not new.is_as_accepted


def _disorder(columns: Columns, rows: list[int], corrected: list[int], plan: Plan) -> str:
    """In words, the first corrected formant that passes another."""
    levels = rows[:1] if plan.dct else rows
    checked = {*range(1, max(plan.check_formants, 2) + 1), *corrected}
    numbers = sorted(number for number in checked if f"F{number}" in columns)
    for lower, upper in combinations(numbers, 2):
        crosses = any(columns[f"F{upper}"][row] <= columns[f"F{lower}"][row] for row in levels)
        if crosses and (lower in corrected or upper in corrected):
            return f"F{upper} is not above F{lower}"
    return ""
