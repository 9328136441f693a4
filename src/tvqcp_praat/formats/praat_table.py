"""Praat's tables of formants: `Down to Table`, `List` and the editor's listing."""

from collections.abc import Iterable, Sequence

import numpy as np

from ..praat_files import UNDEFINED, Writer, object_class, open_values
from ..tables.table import table_from_rows
from ..text import format_rows
from ..tracks import Track
from . import delimited
from .base import Format, TrackFile, Tracks
from .columns import refuse, table_of


def read(file: TrackFile) -> Tracks:
    if object_class(file.content):
        rows = table_cells(file.content)
        if len(rows[0]) < 2:
            refuse("a Table with no times and formants", "a Formant's Down to Table")
        file.table = table_from_rows(file.name, enumerate(rows), exact=True)
    return delimited.read(file)


def table_cells(content: bytes) -> list[list[str]]:
    """The header, and then each row."""
    values = open_values(content, "Table")
    rows = [[values.string() for _ in range(values.count("columns"))]]
    rows += [[values.string() for _ in range(values.count("cells"))] for _ in range(values.count("rows"))]
    values.finish()
    return rows


def read_listing(file: TrackFile) -> Tracks:
    if len(table_of(file).cells) == 1:
        refuse("Praat's listing of one point at the cursor", "the listing of a selection")
    return delimited.read(file)


def table_object(header: Sequence[str], rows: Iterable[Sequence[str]], count: int, style: str = "long") -> bytes:
    out = Writer("Table", style)
    out.number(0, "numberOfColumns", len(header), "i")
    out.heading(0, "columnHeaders []: ")
    for index, title in enumerate(header, 1):
        out.heading(1, f"columnHeaders [{index}]:")
        out.string(2, "label", title)
    out.number(0, "rows: size", count, "i")
    for number, cells in enumerate(rows, 1):
        out.heading(0, f"rows [{number}]:")
        out.number(1, "numberOfColumns", len(cells), "i")
        out.heading(1, "cells []: ")
        for index, cell in enumerate(cells, 1):
            out.heading(2, f"cells [{index}]:")
            out.string(3, "string", cell)
    return bytes(out.content)


def write(track: Track) -> bytes:
    columns = {"time(s)": track.times, "nformants": (~np.isnan(track.frequencies)).sum(axis=0)}
    for index in range(track.n_formants):
        columns |= {f"F{index + 1}(Hz)": track.frequencies[index], f"B{index + 1}(Hz)": track.bandwidths[index]}
    patterns = ["%.12g", "%d"] + ["%.3f"] * (2 * track.n_formants)
    lines = format_rows(list(columns.values()), patterns, "\t", UNDEFINED).decode().splitlines()
    return table_object(list(columns), (line.split("\t") for line in lines), len(lines))


def is_listing(file: TrackFile) -> bool:
    return file.table is not None and file.table.header[:2] == ["Time_s", "F1_Hz"]


FORMATS = (
    Format(
        "table",
        "Praat Table; also reads what List prints",
        (".Table",),
        ("times", "bandwidths"),
        lambda file: object_class(file.content) == "Table",
        read,
        write,
    ),
)
LISTING = Format("listing", "Praat editor's formant listing", (), ("times",), is_listing, read_listing)
