"""The CSV files of Fast Track, the Praat plugin."""

import numpy as np

from ..errors import TvqcpError, warn
from ..praat_files import UNDEFINED
from ..text import format_rows
from ..tracks import Track, select_frames
from .base import Format, TrackFile, Tracks
from .columns import formant_columns, frame_columns, refuse, split_tracks, table_of, time_column

_AUDITORY_THRESHOLD = 4e-10  # Praat's 0 dB, as a mean square


def recognises(file: TrackFile) -> bool:
    marks = ("f1p", "ntime", "harmonicity")
    return file.has("cutoff", "f11") or any(file.has("time", "f1", mark) for mark in marks)


def read(file: TrackFile) -> Tracks:
    table = table_of(file)
    if table.has("f11", "f21"):
        refuse(
            "Fast Track's aggregated data, with one row for each sound",
            "the files in its csvs folder",
        )
    arrays = formant_columns(file) | frame_columns(table, "f0", "intensity")
    if "intensity" in arrays:
        arrays["intensity"] = _AUDITORY_THRESHOLD * 10 ** (arrays["intensity"].clip(-300, 300) / 10)
    if "f0" in arrays and (arrays["f0"] > 0).any():
        arrays["voiced"] = arrays["f0"] > 0
    return split_tracks(time_column(file), arrays, None, table.lines)


def write(track: Track) -> bytes:
    present = np.flatnonzero(~np.isnan(track.frequencies).all(axis=0))
    if not len(present):
        raise TvqcpError(
            "the track has no formants, and Fast Track leaves out empty frames; "
            "choose another format"
        )
    track = select_frames(track, present)
    warn("the smoothed columns f1p, f2p ... repeat the measurements, and harmonicity is undefined")
    columns = {"time": track.times}
    for index in range(track.n_formants):
        columns[f"f{index + 1}"] = track.frequencies[index]
        columns[f"b{index + 1}"] = track.bandwidths[index]
    columns |= {f"f{index}p": row for index, row in enumerate(track.frequencies, 1)}
    columns["f0"] = np.nan_to_num(track.f0)
    columns["intensity"] = 10 * np.log10(np.maximum(track.intensity / _AUDITORY_THRESHOLD, 1e-30))
    columns["harmonicity"] = np.full(len(track.times), np.nan)
    patterns = ["%.12g"] + ["%.3f"] * (len(columns) - 1)
    return format_rows(list(columns.values()), patterns, ",", UNDEFINED, columns)


_KEEPS = ("times", "bandwidths", "f0", "intensity")
FORMATS = (Format("fasttrack", "Fast Track CSV", (".csv",), _KEEPS, recognises, read, write, 4),)
