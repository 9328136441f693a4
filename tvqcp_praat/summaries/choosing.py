"""Which rows of a vowel table count, and in which groups."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ..errors import TvqcpError, inform, listed, warn
from ..labels.stress import without_stress
from ..speakers.names import name_key
from ..tables.cells import tidy

if TYPE_CHECKING:
    import pandas

By = str | Sequence[str] | None
Only = Mapping[str, Any] | str | Sequence[str] | None

POOLED = "all"


@dataclass(frozen=True)
class Choice:
    by: tuple[str, ...] = ()
    only: Mapping[str, Sequence[str]] = field(default_factory=dict)
    pool: bool = False

    @classmethod
    def of(cls, by: By = None, only: Only = None, pool: bool = False) -> Choice:
        """`only` is a mapping, or texts such as "label=i,a,u"."""
        names = [by] if isinstance(by, str) else by or ()
        return cls(tuple(dict.fromkeys(names)), _conditions(only), pool)

    def columns(self, rows: pandas.DataFrame) -> list[str]:
        """The table's own titles for `by`. Speakers and vowels are kept apart anyway."""
        titles = dict.fromkeys(_title(rows, name) for name in self.by)
        return [title for title in titles if title not in ("speaker", "label")]

    def chosen(self, rows: pandas.DataFrame) -> pandas.DataFrame:
        for name, wanted in self.only.items():
            title = _title(rows, name)
            rows = rows[_is_wanted(rows[title], wanted)]
        for title in self.columns(rows):
            is_empty = rows[title].isna() | (rows[title] == "")
            if is_empty.any():
                inform(f"{is_empty.sum()} rows have no {title}, and are a group of their own")
        return rows


def as_text(value: Any) -> str:
    """A group's value, as the user would write it."""
    if isinstance(value, float):
        return "" if value != value else f"{value:.10g}"
    return str(value).removesuffix(" 00:00:00")


def _conditions(only: Only) -> dict[str, list[str]]:
    if isinstance(only, Mapping):
        return {name: list(map(as_text, _several(values))) for name, values in only.items()}
    conditions: dict[str, list[str]] = {}
    for text in [only] if isinstance(only, str) else only or ():
        name, equals, values = text.partition("=")
        if not equals or not name.strip():
            raise TvqcpError(f"only cannot be {text!r}; give a column and values, as label=i,a,u")
        conditions.setdefault(name.strip(), []).extend(values.split(","))
    return conditions


def _several(values: Any) -> list[Any]:
    return [values] if isinstance(values, str) or not hasattr(values, "__iter__") else list(values)


def _title(rows: pandas.DataFrame, name: str) -> str:
    alike = [title for title in rows if name_key(str(title)) == name_key(name)]
    if name not in rows and len(alike) != 1:
        texts = [str(title) for title in rows if rows[title].dtype.kind != "f"]
        raise TvqcpError(f"the table has no column {name!r}; choose one of {listed(texts, 30)}")
    return name if name in rows else alike[0]


def _is_wanted(column: pandas.Series, wanted: Sequence[str]) -> pandas.Series:
    """Labels keep their case, since SAMPA's i and I differ. IY also takes IY1 and IY0."""
    texts = column.map(as_text)
    present, is_label = sorted(texts.unique()), column.name == "label"
    vowels = without_stress(present) if is_label else {}
    taken, absent = set[str](), []
    for value in map(tidy, wanted):
        found = {text for text in present if value in (text, vowels.get(text))}
        if not found and not is_label:
            found = {text for text in present if name_key(text) == name_key(value)}
        taken |= found
        absent += [] if found else [value]
    lacking = (
        f"no chosen row has the {column.name} {listed(absent)}; there are {listed(present, 20)}"
    )
    if not taken:
        raise TvqcpError(lacking)
    if absent:
        warn(lacking)
    return texts.isin(taken)
