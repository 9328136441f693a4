"""Audio files through libsndfile, damaged ones too."""

import os
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..errors import TvqcpError
from ..files import PathLike, existing_file, holds_audio
from ..tracks import Array
from .timeline import CHUNK

_SALVAGE_CHUNK = 1024


def opened(path: PathLike) -> Any:
    """By name, since reading through a Python file would swallow a Ctrl-C and lose samples."""
    import soundfile

    if os.fspath(path).lower().endswith(".raw"):
        raise TvqcpError(f"{path}: a .raw file does not state its rate and coding; save it as WAV")
    # The MP3 decoder would print its complaints about a file that is no MP3.
    if os.fspath(path).lower().endswith(".mp3") and not holds_audio(path):
        raise soundfile.SoundFileError
    return soundfile.SoundFile(os.fspath(path) if os.name == "nt" else os.fsencode(path))


def decoded(path: PathLike) -> Iterator[Array]:
    """Chunks up to the first fault. A failed read loses its chunk, which is retried in bits."""
    import soundfile

    position = 0
    for size in (CHUNK, _SALVAGE_CHUNK):
        try:
            with opened(path) as file:
                if position:
                    file.seek(position)
                # soundfile seeks after each read of a seekable file, which makes a lossy decoder
                # click.
                file.seekable = lambda: False
                while len(chunk := file.read(size, dtype="float32", always_2d=True)):
                    position += len(chunk)
                    yield chunk.T
            return
        except soundfile.SoundFileError:
            continue


def decoded_span(path: PathLike, first: int, past: int) -> Array | None:
    """None where the file is damaged, so that it must be read through the timeline."""
    import soundfile

    try:
        with opened(path) as file:
            file.seek(min(first, file.frames))
            return np.asarray(file.read(past - first, dtype="float32", always_2d=True).T)
    except soundfile.SoundFileError:
        existing_file(path)
        return None
