"""A table in parts, one for each recording, of which only one need be in memory."""

from __future__ import annotations

import os
import pickle
import weakref
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from tempfile import SpooledTemporaryFile
from typing import Generic, TypeVar

from ..errors import TvqcpError
from ..tables.writing import Columns
from .frames import Frames

Item = TypeVar("Item")

_MOST_IN_MEMORY = 4_000_000  # bytes


@dataclass(frozen=True)
class Record:
    """What was measured of a token, and has no column."""

    confidence: list[list[float]]  # for each of its rows, that of each checked formant
    frames: Frames | None = None  # until the second look is done


@dataclass(frozen=True)
class Part:
    """A token's rows follow each other. Rows that were read from a table have no records."""

    columns: Columns
    records: list[Record] = field(default_factory=list)

    @classmethod
    def joined(cls, parts: list[Part]) -> Part:
        titles = parts[0].columns
        columns = {name: [cell for one in parts for cell in one.columns[name]] for name in titles}
        return cls(columns, [record for part in parts for record in part.records])


class Spool(Generic[Item]):
    """Numbered items in a private temporary file, which no other run can take away."""

    def __init__(self, items: Iterable[Item] = ()) -> None:
        self._file = SpooledTemporaryFile(_MOST_IN_MEMORY)  # noqa: SIM115
        self._places: dict[int, int] = {}
        weakref.finalize(self, self._file.close)
        for number, item in enumerate(items):
            self[number] = item

    def __len__(self) -> int:
        return len(self._places)

    def __iter__(self) -> Iterator[Item]:
        return (item for _, item in self.items())

    def items(self) -> Iterator[tuple[int, Item]]:
        return ((number, self[number]) for number in sorted(self._places))

    def __getitem__(self, number: int) -> Item:
        self._file.seek(self._places[number])
        return pickle.load(self._file)  # type: ignore[no-any-return]

    def __setitem__(self, number: int, item: Item) -> None:
        try:
            self._places[number] = self._file.seek(0, os.SEEK_END)
            self._file.write(pickle.dumps(item))
            self._file.flush()
        except OSError as error:
            raise TvqcpError(
                f"the temporary folder cannot hold the rows ({error.strerror}); free some space"
            ) from None


# Either can be gone through more than once.
Parts = list[Part] | Spool[Part]
Tables = list[Columns] | Spool[Columns]
