"""Each file's result, kept in a private temporary file.

So memory stays flat however large the corpus is, and no other run can take the results away.
"""

import json
import os
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime
from tempfile import TemporaryFile
from typing import Any

from ..errors import TvqcpError

_DATE_KEY = "\0date"  # no column has this title


class Spool:
    def __init__(self) -> None:
        self._file = TemporaryFile()  # noqa: SIM115
        self._places: dict[int, int] = {}  # by the member's number

    def __len__(self) -> int:
        return len(self._places)

    def __iter__(self) -> Iterator[tuple[int, Any]]:
        return ((number, self.get(number)) for number in sorted(self._places))

    def get(self, number: int) -> Any:
        self._file.seek(self._places[number])
        return json.loads(self._file.readline(), object_hook=_with_dates)

    def put(self, number: int, record: Any) -> None:
        try:
            self._places[number] = self._file.seek(0, os.SEEK_END)
            self._file.write(encoded(record) + b"\n")
            self._file.flush()
        except OSError as error:
            raise TvqcpError(
                f"the temporary folder cannot hold the rows ({error.strerror}); free some space"
            ) from None

    def close(self) -> None:
        with suppress(OSError):
            self._file.close()


def encoded(record: Any) -> bytes:
    """As JSON, in which a date from the list of speakers stays a date."""
    return json.dumps(record, default=lambda day: {_DATE_KEY: day.isoformat()}).encode()


def _with_dates(values: dict[str, Any]) -> Any:
    if _DATE_KEY not in values:
        return values
    text = values[_DATE_KEY]
    return datetime.fromisoformat(text) if "T" in text else date.fromisoformat(text)
