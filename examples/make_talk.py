"""Synthesise talk.wav, its TextGrid and its true formants: six vowels by a man, then by a child.

python examples/make_talk.py FOLDER
"""

import sys
from pathlib import Path

import numpy as np
import parselmouth
from parselmouth.praat import call

import tvqcp_praat as tvqcp

RATE, VOWEL, PAUSE = 16000, 0.3, 0.1
SPEAKERS = {
    "man": (1.0, 115, "modal"),
    "child": (1.36, 310, "breathy"),
}  # formant scale, F0, phonation
VOWELS = {  # where a man's F1, F2 and F3 begin and end
    "IY1": [(330, 280), (2100, 2300), (2800, 3000)],
    "EH1": [(530, 580), (1850, 1700), (2520, 2460)],
    "AY1": [(760, 430), (1200, 1950), (2480, 2560)],
    "AA1": [(700, 760), (1100, 1160), (2500, 2480)],
    "OW1": [(560, 420), (1020, 820), (2400, 2380)],
    "UW1": [(360, 310), (1080, 900), (2280, 2250)],
}
UPPER = [(hertz, hertz) for hertz in (3500, 4500, 5500, 6500, 7500)]

folder = Path(sys.argv[1] if len(sys.argv) > 1 else ".")
duration = round(PAUSE + len(SPEAKERS) * len(VOWELS) * (VOWEL + PAUSE), 2)
samples = 2e-4 * np.random.default_rng(0).normal(size=round(duration * RATE))
times = np.arange(round(duration * 100) + 1) / 100
truth = np.full((3, len(times)), np.nan)
grid = call("Create TextGrid", 0, duration, "man child", "")

start = PAUSE
for tier, (speaker, (scale, f0, phonation)) in enumerate(SPEAKERS.items(), 1):
    call(grid, "Set tier name", tier, f"{speaker} - phones")
    for label, lowest in VOWELS.items():
        formants = scale * np.array(lowest + UPPER)
        sound, track, _ = tvqcp.synthesize(
            formants[formants[:, 0] < 7700],
            f0=[1.08 * f0, 0.92 * f0],
            phonation=phonation,
            duration=VOWEL,
            sr=RATE,
        )
        fade = np.minimum(1, np.minimum(sound.xs(), VOWEL - sound.xs()) / 0.02)
        samples[round(start * RATE) :][: len(fade)] += sound.values[0] * fade
        truth[:, round(start * 100) :][:, 2 : len(track.times) - 2] = track.frequencies[:3, 2:-2]
        call(grid, "Insert boundary", tier, round(start, 2))
        call(grid, "Insert boundary", tier, round(start + VOWEL, 2))
        call(
            grid, "Set interval text", tier, call(grid, "Get number of intervals", tier) - 1, label
        )
        start += VOWEL + PAUSE

parselmouth.Sound(samples, RATE).save(str(folder / "talk.wav"), "WAV")
grid.save(str(folder / "talk.TextGrid"))
tvqcp.write(tvqcp.Track(times, truth), folder / "talk_truth.csv")
