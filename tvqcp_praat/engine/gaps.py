"""Coasting across short stretches where the tracks cannot be trusted."""

from dataclasses import replace

import numpy as np

from ..tracks import DOUBTFUL, FORMANT_FIELDS, Track, runs
from .signals import FRAME


def bridge_gaps(track: Track, longest: float) -> Track:
    """Join the trusted frames around each gap by an S-curve, and flag the frames between."""
    arrays = {name: getattr(track, name).copy() for name in FORMANT_FIELDS}
    bridged = np.zeros(len(track.times), bool)
    for first, past in runs(~track.voiced | ~(track.confidence >= DOUBTFUL)):
        if first == 0 or past == len(bridged) or (past - first) * FRAME > longest + 1e-9:
            continue
        share = np.sin(np.linspace(0, np.pi / 2, past - first + 2)[1:-1]) ** 2
        for values in arrays.values():
            before, after = values[:, first - 1], values[:, past]
            values[:, first:past] = np.outer(before, 1 - share) + np.outer(after, share)
        bridged[first:past] = True
    return replace(track, bridged=bridged, **arrays)
