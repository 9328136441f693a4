"""The types of what a caller may pass.

Parselmouth and `textgrid` ship no types, so their objects are described by their attributes.
"""

import os
from collections.abc import Sequence
from typing import Any, Protocol

from .tracks import Array, Track


class Sound(Protocol):
    """A `parselmouth.Sound`."""

    @property
    def sampling_frequency(self) -> float: ...


class PraatObject(Protocol):
    """A Formant, TextGrid, PointProcess or other object of Parselmouth's."""

    @property
    def class_name(self) -> str: ...


class PackageGrid(Protocol):
    """A `textgrid.TextGrid`."""

    @property
    def tiers(self) -> Any: ...


PathLike = str | os.PathLike[str]
Recording = PathLike | Sound | Array | Sequence[float]
TrackLike = Track | PraatObject | Recording
GridLike = PathLike | PraatObject | PackageGrid
Closures = Array | Sequence[float] | PraatObject
