"""A vowel table with one row for each vowel, and back."""

from ..tables.writing import Columns, count_rows
from .columns import POSITIONS, Scope, Unit, column_of, parsed
from .doubt import joined

_IDENTITY = ("speaker", "file", "tier", "interval", "start")
_PREFIXES = {"point": "", "bin": "bin", "coefficient": "dct"}


def token_numbers(columns: Columns) -> list[int]:
    """Of each row. In another program's table, different tokens may have the same start."""
    is_ours, numbers = "interval" in columns, dict[object, int]()
    if not is_ours and not ("start" in columns and {"time", *POSITIONS} & set(columns)):
        return list(range(len(columns["label"])))
    names = _IDENTITY if is_ours else (*_IDENTITY, "end", "label")
    keys = zip(*(columns[name] for name in names if name in columns), strict=True)
    return [numbers.setdefault(key, len(numbers)) for key in keys]


def token_groups(columns: Columns) -> list[list[int]]:
    """The rows of each token."""
    groups: dict[int, list[int]] = {}
    for row, number in enumerate(token_numbers(columns)):
        groups.setdefault(number, []).append(row)
    return list(groups.values())


def widened(columns: Columns) -> Columns:
    """`F1` at 20 % becomes `F1_20`, in the first bin `F1_bin1`, and as a mean `F1_dct0`."""
    groups, position = token_groups(columns), next(name for name in POSITIONS if name in columns)
    if len(groups[0]) == 1:
        return columns
    scale = 100 if position == "point" else 1
    endings = [f"{_PREFIXES[position]}{scale * columns[position][row]:g}" for row in groups[0]]
    wide: Columns = {}
    for name, values in columns.items():
        column = column_of(name)
        if column.scope is Scope.POINT:
            for place, ending in enumerate(endings):
                wide[f"{name}_{ending}"] = [values[rows[place]] for rows in groups]
        elif column.scope is Scope.JOINED:
            join = any if column.unit is Unit.FLAG else joined
            wide[name] = [join(values[row] for row in rows) for rows in groups]
        elif name != position:
            wide[name] = [values[rows[0]] for rows in groups]
    return wide


def is_wide(names: list[str]) -> bool:
    return "time" not in names and bool(_endings(names))


def lengthened(columns: Columns) -> Columns:
    """The inverse of `widened`, but each of a vowel's rows gets all of its doubts."""
    endings, count = _endings(list(columns)), count_rows(columns)
    fitting = [name for name, prefix in _PREFIXES.items() if endings[0].startswith(prefix)]
    position = fitting[-1]
    numbers = [ending.removeprefix(_PREFIXES[position]) for ending in endings]
    long: Columns = {}
    for name, values in columns.items():
        stem, _, ending = name.rpartition("_")
        if stem == "time" and position not in long:
            places = [float(n) / 100 if position == "point" else int(n) for n in numbers]
            long[position] = places * count
        if ending not in endings or not parsed(name).ending:
            long[name] = [value for value in values for _ in endings]
        elif stem not in long:
            by_vowel = zip(*(columns[f"{stem}_{one}"] for one in endings), strict=True)
            long[stem] = [value for own in by_vowel for value in own]
    return long


def _endings(names: list[str]) -> list[str]:
    return [title.ending for title in map(parsed, names) if title.name == "time" and title.ending]
