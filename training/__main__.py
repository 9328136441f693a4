"""Remakes the compensator's weights from a folder of clean speech, with a file for each speaker."""

import argparse
from pathlib import Path

import joblib
import numpy as np
import torch

from .corpus import prepared
from .learning import trained

_SHIPPED = Path(__file__).parents[1] / "tvqcp_praat/engine/compensator/weights.npz"

parser = argparse.ArgumentParser("python -m training", description=__doc__)
parser.add_argument("speech", type=Path, help="the folder of .opus, .flac or .wav files")
parser.add_argument(
    "work", type=Path, help="a folder for the examples; empty it if the engine changes"
)
parser.add_argument("--passes", type=int, default=5, help="how often each speaker is spoiled anew")
parser.add_argument("--steps", type=int, default=12000, help="how long the network learns")
parser.add_argument("--seed", type=int, default=1)
parser.add_argument("--output", type=Path, default=_SHIPPED, help="where the weights go")
options = parser.parse_args()

files, held_out = prepared(options.speech, options.work, options.passes, options.seed)
torch.set_num_threads(1)  # more threads gain little, and would change the last digits
torch.set_flush_denormal(True)
passes = [joblib.load(file) for file in files]
weights = trained(passes, joblib.load(held_out), options.steps, options.seed)
np.savez_compressed(options.output, allow_pickle=False, **weights)
print(f"wrote {options.output}")
