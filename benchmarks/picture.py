"""The README's picture: a child's voice, ours beside Praat's."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import tvqcp_praat as tvqcp
from tvqcp_praat.tracks import select_frames, with_n_formants

from . import conditions, peers, synthetic
from .truth import errors, score

_PANELS = {
    "Praat's Burg, standard settings": peers.burg,
    "Praat's Burg, ceiling raised to 6500 Hz": peers.burg_told,
    "TVQCP, standard settings": peers.ours,
}


def run(path: Path) -> None:
    child = conditions.white(synthetic.vowels("child", "breathy", 330, seed=1, count=5), 30)
    figure = Figure((12, 3.6), layout="constrained")
    for ax, (title, tracker) in zip(figure.subplots(1, 3), _PANELS.items(), strict=True):
        track = with_n_formants(tracker(child), 3)
        shown = select_frames(
            track, (track.times >= child.times[0]) & (track.times <= child.times[-1])
        )
        tvqcp.plot(
            child.samples,
            replace(shown, confidence=np.ones(len(shown.times))),
            sr=child.rate,
            ax=ax,
        )
        ax.plot(child.times, child.truth.T, color="white", linewidth=0.7)
        ax.get_legend().remove()
        ax.set(
            xlim=(0.14, 1.16),
            ylim=(0, 5000),
            title=f"{title}\nmean error {score([errors(track, child)]):.0f} Hz",
        )
        ax.label_outer()
    figure.savefig(path, dpi=90)
