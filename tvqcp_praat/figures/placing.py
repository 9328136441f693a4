"""Labels beside their points, without covering each other."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ..tracks import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_GAPS = (3, 7, 12, 18, 26, 36, 50)  # points between a label and its mark, nearest first
_MARK = 3  # half a mark's width, in points
_ANGLES = np.radians([90, 0, 180, 270, 45, 135, 315, 225, 68, 112, 22, 158, 338, 202, 292, 248])


def place_labels(ax: Axes, labels: list[Any]) -> None:
    """Move each annotation to the nearest free place. The figure's layout must be final."""
    from matplotlib.patheffects import withStroke

    per_point = ax.get_figure().dpi / 72
    places = np.reshape([label.xy for label in labels], (-1, 2))
    anchors = ax.transData.transform(places) / per_point
    halves = [label.get_window_extent().size / per_point / 2 + 0.3 for label in labels]
    offsets, leaders = free_offsets(anchors, halves, *ax.bbox.get_points() / per_point)
    for label, anchor, offset, leader in zip(labels, anchors, offsets, leaders, strict=True):
        halo = withStroke(linewidth=1.6, foreground="white")
        label.set(ha="center", va="center", in_layout=False, path_effects=[halo])
        label.xyann = offset
        if leader.any():
            ends = np.array([anchor, anchor + leader]) * per_point
            line = ax.transData.inverted().transform(ends)
            ax.plot(*line.T, color="grey", linewidth=0.4, zorder=3, scalex=False, scaley=False)


def free_offsets(
    anchors: Array, halves: list[Array], low: Array, high: Array
) -> tuple[Array, Array]:
    """In points: each label's centre from its anchor, and a line toward it if it lies far off."""
    centres, sizes = list(anchors), [np.full(2, _MARK)] * len(anchors)
    crowding = (np.linalg.norm(anchors[:, None] - anchors, axis=2) < 25).sum(axis=1)
    directions = np.stack([np.cos(_ANGLES), np.sin(_ANGLES)], axis=1)
    offsets, leaders = np.zeros(anchors.shape), np.zeros(anchors.shape)
    for index in np.argsort(-crowding, kind="stable"):
        half = halves[index]
        places = anchors[index] + np.concatenate([directions * (half + gap) for gap in _GAPS])
        overlaps = (half + sizes - np.abs(places[:, None] - centres)).clip(0)
        covered = overlaps.prod(axis=2).sum(axis=1)
        outside = ((places - half < low) | (places + half > high)).any(axis=1)
        best = int(np.argmin(covered + np.where(outside, 1000, 0)))
        offsets[index] = places[best] - anchors[index]
        is_beside_anchor = best < len(_ANGLES)
        to_edge = offsets[index] - directions[best % len(_ANGLES)] * half
        leaders[index] = 0 if is_beside_anchor else to_edge
        centres.append(places[best])
        sizes.append(half)
    return offsets, leaders
