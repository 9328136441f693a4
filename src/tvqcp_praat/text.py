"""Bytes to text and text to numbers, however they were saved or typed."""

import codecs
import io
import re
import unicodedata
from collections.abc import Iterable

import numpy as np

from .tracks import Array

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
MISSING = frozenset(
    {
        "",
        "na",
        "n/a",
        "#n/a",
        "<na>",
        "nan",
        "null",
        "none",
        "undefined",
        "--undefined--",
        "?",
        "-",
        "--",
        ".",
        "–",
        "—",
    }
)
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", re.IGNORECASE)
_GROUPING = re.compile(r"(?<=\d)[ '’\u00a0\u202f\u2009](?=\d{3}(?!\d))")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")  # 1,234 and 1.234 may be a thousand or about one


def decode(content: bytes) -> tuple[str, bool]:
    """The text with LF line ends, and whether its encoding had to be guessed."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    head = content[:200]
    if not encoding and len(head) > 3 and max(head[0::2].count(0), head[1::2].count(0)) > 0.4 * len(head):
        encoding = "utf-16-be" if head[0::2].count(0) > head[1::2].count(0) else "utf-16-le"
    guessed = False
    try:
        text = content.decode(encoding or "utf-8", "replace" if encoding else "strict")
    except UnicodeDecodeError:
        text, guessed = content.decode("cp1252", "replace"), True
    text = text.replace("\ufeff", "").rstrip("\x1a")
    return re.sub(r"\r+\n|\r", "\n", text) if "\r" in text else text, guessed


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that most of the unambiguous numbers use; None if no number shows it."""
    votes = {".": 0, ",": 0}
    for cell in map(_plain, cells):
        if (found := re.fullmatch(r"[-+]?[\d., ]*([.,])\d+(?:[eE][-+]?\d+)?", cell)) and not _EITHER.fullmatch(cell):
            votes[found[1]] += cell.count(found[1]) == 1
    return max(votes, key=votes.__getitem__) if any(votes.values()) else None


def parse_number(cell: str, decimal: str | None) -> float:
    """NaN for any spelling of missing. A ValueError says what is wrong with the cell."""
    text = _plain(cell)
    if text.lower() in MISSING:
        return np.nan
    if _EITHER.fullmatch(text):
        if decimal is None and "," in text:
            raise ValueError("could have a decimal comma or a thousands separator; save numbers as 1234.5")
        text = text.replace(",", ".") if (decimal or ".") in text else re.sub("[.,]", "", text)
    elif re.fullmatch(r"[-+]?\d{1,3}(\.\d{3})+,\d+|[-+]?\d*,\d+([eE][-+]?\d+)?", text):
        text = text.replace(".", "").replace(",", ".")
    elif re.fullmatch(r"[-+]?\d{1,3}(,\d{3})+(\.\d+)?", text):
        text = text.replace(",", "")
    if not _NUMBER.fullmatch(text):
        raise ValueError("is not a number; correct it, or leave the cell empty")
    return float(text)


def _plain(cell: str) -> str:
    """Without a spreadsheet's apostrophe, spaces between thousands, or typographic digits and signs."""
    return unicodedata.normalize("NFKC", _GROUPING.sub("", cell.strip().lstrip("'").replace("\u2212", "-")))


def format_rows(
    columns: list[Array], patterns: list[str], separator: str, missing: str, header: Iterable[str] = ()
) -> bytes:
    """Columns of numbers as lines of text, a few thousand at a time to spare memory."""
    line, stream = separator.join(patterns) + "\n", io.BytesIO()
    if titles := separator.join(header):
        stream.write(f"{titles}\n".encode())
    for first in range(0, len(columns[0]), 5000):
        rows = np.stack([column[first : first + 5000] for column in columns], axis=1)
        stream.write((line * len(rows) % tuple(rows.ravel().tolist())).replace("nan", missing).encode())
    return stream.getvalue()
