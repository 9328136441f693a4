"""The CSV files of fasttrackpy, and of new-fave, which is built on it."""

from ..errors import warn
from .base import Format, TrackFile, Tracks
from .columns import (
    formant_columns,
    frame_columns,
    refuse,
    row_names,
    split_tracks,
    table_of,
    time_column,
)


def read(file: TrackFile) -> Tracks:
    table = table_of(file)
    is_new_fave = table.has("speaker_num") or table.has("rel_time")
    if table.has("param"):
        tool = "new-fave" if is_new_fave else "fasttrackpy"
        wanted = "NAME_tracks.csv" if is_new_fave else "its output of formants"
        refuse(f"a {tool} file of DCT coefficients", wanted)
    if table.has("point_heuristic"):
        refuse("a new-fave points file", "NAME_tracks.csv")
    arrays = formant_columns(file) | frame_columns(table, "f0")
    if (column := table.find("max_formant")) is not None:
        arrays["ceiling"] = table.numbers(column)
    if table.has("id") and not is_new_fave:
        warn(
            f"{file.name}: fasttrackpy counts time from just before each vowel, "
            "not from the recording's start"
        )
    names = row_names(table, ("file_name", "group", "id", "candidate"))
    return split_tracks(time_column(file), arrays, names, table.lines)


def is_new_fave(file: TrackFile) -> bool:
    return file.has("point_heuristic") or file.has("f1_s", "rel_time", "prop_time")


def is_fasttrackpy(file: TrackFile) -> bool:
    return file.has("param", "f1") or file.has("f1_s", "max_formant")


_KEEPS = ("times", "bandwidths", "f0", "ceiling")
FORMATS = (
    Format("newfave", "new-fave tracks", (), _KEEPS, is_new_fave, read),
    Format("fasttrackpy", "fasttrackpy CSV", (), _KEEPS, is_fasttrackpy, read),
)
