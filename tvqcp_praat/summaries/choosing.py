"""Which rows of a vowel table count, and in which groups."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas

from ..errors import TvqcpError, inform, listed, warn
from ..files import PathLike, read_bytes
from ..labels.marks import vowels_of
from ..speakers.names import name_key, word_key
from ..tables.cells import tidy
from ..text import decode_and_warn
from ..vowels.classes import SHIPPED

By = str | Sequence[str] | None
Only = Mapping[str, Any] | str | Sequence[str] | None
Conditions = Mapping[str, Sequence[str]]

POOLED = "all"
_NUMBER = r"\s*(-?\d*\.?\d+)?\s*"
_RANGE = re.compile(rf"(?=.*\d){_NUMBER}\.\.{_NUMBER}")
_SLACK = 1e-9  # a duration is a difference, and so not exact


@dataclass(frozen=True)
class Choice:
    by: tuple[str, ...] = ()
    only: Conditions = field(default_factory=dict)
    pool: bool = False
    without: Conditions = field(default_factory=dict)
    stop_words: frozenset[str] = frozenset()

    @classmethod
    def of(
        cls,
        by: By = None,
        only: Only = None,
        pool: bool = False,
        without: Only = None,
        stop_words: PathLike | None = None,
    ) -> Choice:
        """`only` and `without` are mappings, or texts such as "label=i,a,u"."""
        names = tuple(dict.fromkeys([by] if isinstance(by, str) else by or ()))
        words = _read_stop_words(stop_words) if stop_words else frozenset()
        return cls(names, conditions("only", only), pool, conditions("without", without), words)

    def columns(self, rows: pandas.DataFrame) -> list[str]:
        """The table's own titles for `by`. Speakers and vowels are kept apart anyway."""
        titles = dict.fromkeys(_title(rows, name) for name in self.by)
        vowel = "vowel_class" if "vowel_class" in rows else "label"
        return [title for title in titles if title not in ("speaker", vowel)]

    def chosen(self, rows: pandas.DataFrame) -> pandas.DataFrame:
        whole = rows
        for name, wanted in self.only.items():
            rows = rows[is_wanted(rows[_title(rows, name)], wanted)]
        for name, unwanted in self.without.items():
            rows = rows[~is_wanted(whole[_title(rows, name)], unwanted, False)[rows.index]]
        if self.stop_words:
            words = rows[_title(rows, "word")]
            if (words == "").all():
                raise TvqcpError("stop words need words, but the table has none; see --word-tier")
            rows = rows[~words.map(word_key).isin(self.stop_words)]
        if rows.empty:
            raise TvqcpError("no row is left; choose more widely")
        for title in self.columns(rows):
            is_empty = rows[title].isna() | (rows[title] == "")
            if is_empty.any():
                inform(f"{is_empty.sum()} rows have no {title}, and are a group of their own")
        return rows

    def in_order(self, rows: pandas.DataFrame, titles: Sequence[str]) -> pandas.DataFrame:
        """A column of `by` goes as `only` lists its values, or else with week2 before week12."""
        named = {name_key(name): list(map(name_key, own)) for name, own in self.only.items()}
        grouping = set(map(name_key, self.by))

        def ranks(column: pandas.Series) -> pandas.Series:
            listed_values = named.get(name_key(str(column.name)), [])
            if name_key(str(column.name)) not in grouping or column.dtype.kind in "iuf":
                return column
            keys = column.map(as_text).map(name_key)
            order = [*listed_values, *sorted(keys.unique(), key=_as_counted)]
            return keys.map(order.index)

        return rows.sort_values(list(titles), key=ranks, kind="stable", ignore_index=True)


def as_text(value: Any) -> str:
    """A group's value, as the user would write it."""
    if isinstance(value, float):
        return "" if value != value else f"{value:.10g}"
    return str(value).removesuffix(" 00:00:00")


def conditions(option: str, given: Only) -> dict[str, list[str]]:
    if isinstance(given, Mapping):
        return {name: list(map(as_text, _several(values))) for name, values in given.items()}
    found: dict[str, list[str]] = {}
    for text in [given] if isinstance(given, str) else given or ():
        name, equals, values = text.partition("=")
        if not equals or not name.strip():
            raise TvqcpError(f"{option} cannot be {text!r}; give a column's values, as label=i,a,u")
        found.setdefault(name.strip(), []).extend(values.split(","))
    return found


def parse_range(text: str) -> tuple[float, float] | None:
    """`0.05..`, `..0.3` or `200..900`, with its ends."""
    found = _RANGE.fullmatch(text)
    return (float(found[1] or "-inf"), float(found[2] or "inf")) if found else None


def is_wanted(column: pandas.Series, wanted: Sequence[str], required: bool = True) -> pandas.Series:
    """Labels keep their case, since SAMPA's i and I differ. IY also takes IY1 and IY0."""
    texts = column.map(as_text)
    present, is_label = sorted(texts.unique()), column.name in ("label", "vowel_class")
    vowels = vowels_of(present) if is_label else {}
    taken, absent = set[str](), []
    if column.dtype.kind == "f" and any(".." in one and not parse_range(one) for one in wanted):
        raise TvqcpError(f"{column.name} cannot be {','.join(wanted)!r}; give a range as 0.05..0.3")
    for value in map(tidy, wanted):
        if limits := parse_range(value):
            numbers = pandas.to_numeric(column, errors="coerce")
            taken |= set(texts[numbers.between(limits[0] - _SLACK, limits[1] + _SLACK)])
            continue
        found = {text for text in present if value in (text, vowels.get(text))}
        if not found and not is_label:
            found = {text for text in present if name_key(text) == name_key(value)}
        taken |= found
        absent += [] if found else [value]
    names, others = listed([*(absent or wanted)]), listed(present, 20)
    lacking = f"no chosen row has the {column.name} {names}; there are {others or 'none'}"
    if required and not taken:
        raise TvqcpError(lacking)
    if absent:
        warn(lacking)
    return texts.isin(taken)


def _as_counted(text: str) -> list[Any]:
    parts = re.split(r"(\d+)", text)
    return [not text, *(int(part) if place % 2 else part for place, part in enumerate(parts))]


def _read_stop_words(source: PathLike) -> frozenset[str]:
    if source != "en" and not os.path.isfile(source):
        raise TvqcpError(f"stop_words cannot be {str(source)!r}; give en, or a text file of words")
    path = SHIPPED / "stop_words_en.txt" if source == "en" else source
    text = re.sub(r"(?m)^\s*#.*", "", decode_and_warn(read_bytes(path), path))
    return frozenset(filter(None, map(word_key, re.split(r"[\s,;]+", text))))


def _several(values: Any) -> list[Any]:
    return [values] if isinstance(values, str) or not hasattr(values, "__iter__") else list(values)


def _title(rows: pandas.DataFrame, name: str) -> str:
    alike = [title for title in rows if name_key(str(title)) == name_key(name)]
    if name not in rows and len(alike) != 1:
        texts = [str(title) for title in rows if rows[title].dtype.kind != "f"]
        raise TvqcpError(f"the table has no column {name!r}; choose one of {listed(texts, 30)}")
    return name if name in rows else alike[0]
