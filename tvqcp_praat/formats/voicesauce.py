"""The text output of VoiceSauce and OpenSauce."""

import re

import numpy as np

from ..errors import warn
from .base import Format, TrackFile, Tracks
from .columns import formant_columns, refuse, row_names, split_tracks, table_of, time_column

_FAMILIES = {"s": "Snack", "p": "Praat", "o": "another program"}


def recognises(file: TrackFile) -> bool:
    names = [name for name, _ in file.table.columns] if file.table else []
    return file.has("filename") and any(re.match(r"[spo]f\d", name) for name in names)


def read(file: TrackFile) -> Tracks:
    table = table_of(file)
    if not table.has("t"):
        refuse(
            "a VoiceSauce file of segment means",
            "its output with all frames, which has a column t_ms",
        )
    families = [prefix for prefix in _FAMILIES if table.has(f"{prefix}f1")] or ["s"]
    if len(families) > 1:
        warn(
            f"{file.name}: the formants from {_FAMILIES[families[0]]} ({families[0]}F1 ...) "
            "were read; "
            f"delete those columns to read {families[1]}F1 ... instead"
        )
    times = time_column(file)
    names = row_names(table, ("filename",))
    label, start = table.find("label"), table.find("seg_start")
    has_segments = row_names(table, ("label", "seg_start")) is not None
    if label is not None and start is not None and has_segments:
        starts = np.array([f"@{value:.3f}" for value in table.numbers(start)])
        segments = np.strings.add(table.texts(label), starts)
        names = segments if names is None else np.strings.add(np.strings.add(names, "/"), segments)
    arrays = formant_columns(file, families[0])
    return split_tracks(times, arrays, names, table.lines)


FORMATS = (
    Format("voicesauce", "VoiceSauce, OpenSauce", (), ("times", "bandwidths"), recognises, read),
)
