"""Praat's tables of formants: `Down to Table`, `List` and the editor's listing."""

import numpy as np

from ..praat_files import UNDEFINED, object_class
from ..tables.praat_tables import table_object
from ..tables.reading import table_from_praat
from ..text import format_rows
from ..tracks import Track
from . import delimited
from .base import TRACK_TABLE, Format, TrackFile, Tracks
from .columns import refuse, table_of


def read(file: TrackFile) -> Tracks:
    if object_class(file.content):
        file.table = table_from_praat(file.name, file.content, TRACK_TABLE)
        if file.table is None:
            refuse("a Table with no times and formants", "a Formant's Down to Table")
    return delimited.read(file)


def read_listing(file: TrackFile) -> Tracks:
    if len(table_of(file).cells) == 1:
        refuse("Praat's listing of one point at the cursor", "the listing of a selection")
    return delimited.read(file)


def write(track: Track) -> bytes:
    columns = {"time(s)": track.times, "nformants": (~np.isnan(track.frequencies)).sum(axis=0)}
    for index in range(track.n_formants):
        columns[f"F{index + 1}(Hz)"] = track.frequencies[index]
        columns[f"B{index + 1}(Hz)"] = track.bandwidths[index]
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
LISTING = Format(
    "listing", "Praat editor's formant listing", (), ("times",), is_listing, read_listing
)
