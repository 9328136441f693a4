"""The VTR database's .fb: an HTK file of four frequencies and four bandwidths in kHz."""

import struct

import numpy as np

from ..errors import TvqcpError, warn
from ..tracks import Track, with_n_formants
from .base import Format, TrackFile, Tracks
from .columns import refuse
from .frames import on_fixed_grid

_HEADER = struct.Struct(">iihh")
_FRAME_BYTES, _USER_KIND = 32, 9
_STEP = 0.01
_VTR_PERIOD = 10000  # HTK would read 1 ms, but the corpus means 10 ms


def recognises(file: TrackFile) -> bool:
    if len(file.content) < _HEADER.size:
        return False
    count, _, size, kind = _HEADER.unpack_from(file.content)
    has_its_length = len(file.content) == _HEADER.size + count * size
    return (size, kind) == (_FRAME_BYTES, _USER_KIND) or has_its_length


def read(file: TrackFile) -> Tracks:
    count, period, size, kind = _HEADER.unpack_from(file.content.ljust(_HEADER.size, b"\0"))
    if (size, kind) != (_FRAME_BYTES, _USER_KIND):
        refuse(
            f"HTK data of kind {kind} with {size} bytes a frame",
            "a VTR-style file of 4 formants and bandwidths",
        )
    if count < 1 or len(file.content) != _HEADER.size + count * size:
        raise TvqcpError(
            f"the header claims {count} frames but the file ends at byte {len(file.content)}; "
            "it is cut short or damaged, so copy it again"
        )
    with np.errstate(invalid="ignore"):
        numbers = np.frombuffer(file.content, ">f4", offset=_HEADER.size)
        values = numbers.reshape(count, -1).T.astype(float)
    if np.median(np.nan_to_num(np.abs(values[:4]))) > 12 or (values < 0).mean() > 0.05:
        refuse("HTK data whose values are not formants in kHz", "a VTR-style file")
    start, step = file.clock(0.0, _STEP if period <= _VTR_PERIOD else period / 1e7, "VTR")
    return {"": Track(start + step * np.arange(count), *np.split(values * 1000, 2))}


def write(track: Track) -> bytes:
    track = with_n_formants(on_fixed_grid(track, 0.0, _STEP), 4)
    values = np.concatenate([track.frequencies, track.bandwidths]).T / 1000
    if np.isnan(values).any():
        warn("this format has no mark for a missing value, so 0 was written")
    header = _HEADER.pack(len(values), _VTR_PERIOD, _FRAME_BYTES, _USER_KIND)
    return header + np.nan_to_num(values).astype(">f4").tobytes()


FORMATS = (
    Format("fb", "VTR database, HTK", (".fb",), ("bandwidths",), recognises, read, write, 4),
)
