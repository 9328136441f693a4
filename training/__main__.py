"""Remakes the compensator's and the confidence's weights from a folder of clean speech."""

import argparse
import json
from pathlib import Path

import joblib
import numpy as np
import torch

from .corpus import prepared
from .doubt import fitted_weights
from .learning import trained
from .provenance import ENGINE, record_training

parser = argparse.ArgumentParser("python -m training", description=__doc__)
parser.add_argument(
    "speech", type=Path, help="a folder with a .opus, .flac or .wav for each speaker"
)
parser.add_argument("work", type=Path, help="a folder for the examples")
parser.add_argument("--passes", type=int, default=5, help="how often each speaker is spoiled anew")
parser.add_argument("--steps", type=int, default=20000, help="how long the network learns")
parser.add_argument("--seed", type=int, default=1)
options = parser.parse_args()

files, held_out, unheard = prepared(options.speech, options.work, options.passes, options.seed)
torch.set_num_threads(1)  # more threads gain little, and would change the last digits
torch.set_flush_denormal(True)
passes = [joblib.load(file) for file in files]
weights = trained(passes, joblib.load(held_out), options.steps, options.seed)
np.savez_compressed(ENGINE / "compensator" / "weights.npz", allow_pickle=False, **weights)
record_training()
signs = json.dumps(fitted_weights(unheard, options.seed), indent=2)
(ENGINE / "confidence.json").write_text(signs + "\n")
print(f"wrote the weights in {ENGINE}")
