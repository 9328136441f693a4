"""A whole Track in a NumPy archive, with no pickle."""

import io
import json
import math
import zipfile

import numpy as np

from ..errors import TvqcpError
from ..tracks import DOUBT_FIELDS, FRAME_FIELDS, Array, Track
from .base import Format, TrackFile, Tracks

VERSION = 2  # version 1 lacks DOUBT_FIELDS
_ARRAYS = ("times", *FRAME_FIELDS)


def read(file: TrackFile) -> Tracks:
    try:
        with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
            if "format_version.npy" not in archive.namelist():
                raise TvqcpError(
                    "this archive is not a track that tvqcp wrote; "
                    "give its arrays to tvqcp.from_arrays"
                )
            if (version := int(_member(archive, "format_version"))) > VERSION:
                raise TvqcpError(
                    f"this track has format version {version}, not {VERSION}; upgrade tvqcp_praat"
                )
            held = [name for name in _ARRAYS if version > 1 or name not in DOUBT_FIELDS]
            arrays = {name: _member(archive, name.lstrip("_")) for name in held}
            start, end = _member(archive, "domain").tolist()
            settings = json.loads(str(_member(archive, "settings")))
            return {"": Track(**arrays, start=start, end=end, settings=settings)}
    except TvqcpError:
        raise
    except Exception:  # a damaged archive fails in zipfile, zlib or numpy, each in its own way
        raise TvqcpError(
            f"the archive ({len(file.content)} bytes) is cut short or damaged; copy it again"
        ) from None


def _member(archive: zipfile.ZipFile, name: str) -> Array:
    content = archive.read(f"{name}.npy")
    stream = io.BytesIO(content)
    np.lib.format.read_magic(stream)
    shape, _, kind = np.lib.format.read_array_header_1_0(stream)
    if math.prod(shape) * kind.itemsize > len(content):
        raise TvqcpError(
            f"{name} claims shape {shape} but holds {len(content)} bytes; copy the file again"
        )
    return np.asarray(np.load(io.BytesIO(content), allow_pickle=False))


def write(track: Track) -> bytes:
    stream = io.BytesIO()
    np.savez_compressed(
        stream,
        format_version=VERSION,
        domain=[track.start, track.end],
        settings=json.dumps(track.settings),
        **{name.lstrip("_"): getattr(track, name) for name in _ARRAYS},
    )
    return stream.getvalue()


def recognises(file: TrackFile) -> bool:
    return file.content.startswith(b"PK") and b".npy" in file.content[:300]


FORMATS = (
    Format("npz", "NumPy archive", (".npz",), (*_ARRAYS, "settings"), recognises, read, write),
)
