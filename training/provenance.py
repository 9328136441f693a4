"""What ties the examples and the weights to the engine that made them."""

import hashlib
import json
from dataclasses import asdict
from pathlib import Path

import numpy as np

import tvqcp_praat
from tvqcp_praat.engine.compensator.evidence import gather
from tvqcp_praat.engine.compensator.network import weights_name
from tvqcp_praat.engine.method import Method
from tvqcp_praat.engine.pipeline import estimate
from tvqcp_praat.settings import Settings

from .clips import as_block

ENGINE = Path(tvqcp_praat.__file__).parent / "engine"
TRAINED_WITH = Path(__file__).with_name("trained_with.json")
_MAKERS = ("clips", "examples", "hard_sounds", "sounds", "spoiling")


def check_examples(work: Path) -> None:
    """Refuses a folder of examples that other code made, and marks a new one."""
    sources = [*sorted(ENGINE.rglob("*.py")), *(Path(__file__).with_stem(one) for one in _MAKERS)]
    code = b"".join(path.read_bytes().replace(b"\r\n", b"\n") for path in sources)
    mark, fingerprint = work / "made-by.txt", hashlib.sha256(code).hexdigest()
    if any(work.glob("*.joblib")) and not (mark.exists() and mark.read_text() == fingerprint):
        raise SystemExit(f"{work}: another version of the engine made these examples; empty it")
    work.mkdir(parents=True, exist_ok=True)
    mark.write_text(fingerprint)


def what_the_network_sees() -> dict[str, float]:
    """Of one noisy glide. It changes with the engine's results, and not with its wording."""
    targets = [[700, 300], [1100, 2200], [2500, 2900], [3500, 3500], [4500, 4500]]
    samples = np.pad(tvqcp_praat.synthesize(targets, f0=[140, 110]).sound.values[0], 4000)
    samples += np.random.default_rng(0).normal(0, 0.003, len(samples))
    seen = asdict(gather(estimate(as_block(samples), Method.of(Settings()))))
    return {name: round(float(np.abs(values[30:120]).mean()), 4) for name, values in seen.items()}


def record_training() -> None:
    record = {"weights": weights_name(), "seen": what_the_network_sees()}
    TRAINED_WITH.write_text(json.dumps(record, indent=2) + "\n")
