"""Fits the network to the examples."""

import time
from collections.abc import Sequence

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor

from tvqcp_praat.engine.compensator.network import Weights
from tvqcp_praat.engine.compensator.peaks import chosen_peaks, two_peaks
from tvqcp_praat.engine.compensator.scale import N_BINS, to_hertz

from .examples import Examples
from .network import Batch, Network, at_frames
from .optimiser import Optimiser

_CROPS, _CROP_FRAMES = 12, 384
_WARM_UP, _COOL_DOWN = 0.02, 0.7  # shares of the steps
_PLAIN_FRAMES_KEPT = 0.15  # of those without a vowel, which would else take half of the time
_VOWEL_WEIGHT = 0.05  # a frame with less weight than this holds no vowel
_ERROR_SHARE, _DOUBT_SHARE = 2.5, 0.1  # of the loss, beside the finder's cross-entropy
_REPORTS = 12


def trained(passes: Sequence[Examples], held_out: Examples, steps: int, seed: int) -> Weights:
    torch.manual_seed(seed)
    random = np.random.default_rng(seed)
    network = Network()
    optimiser = Optimiser(network)
    began = time.monotonic()
    for step in range(1, steps + 1):
        pace = min(step / steps / _WARM_UP, 1, (1.001 - step / steps) / _COOL_DOWN)
        loss, _ = _attempt(network, _crops(passes, _CROPS, random), random)
        loss.backward()
        optimiser.step(pace)
        if step % max(1, steps // _REPORTS) == 0:
            minutes = (time.monotonic() - began) / 60
            print(f"step {step}, {minutes:.1f} min: {_report(network, held_out)}", flush=True)
    return network.exported()


def _crops(passes: Sequence[Examples], count: int, random: Generator) -> Batch:
    crops = []
    for index in random.integers(len(passes), size=count):
        examples = passes[index]
        first = 2 * random.integers((len(examples["begins"]) - _CROP_FRAMES) // 2)
        crops.append(
            {name: values[first : first + _CROP_FRAMES] for name, values in examples.items()}
        )
    stacked = {name: np.stack([crop[name] for crop in crops]) for name in crops[0]}
    return {name: torch.from_numpy(values).float() for name, values in stacked.items()}


def _attempt(network: Network, seen: Batch, random: Generator) -> tuple[Tensor, Batch]:
    """The loss, and the scored frames with the network's answers as `found`."""
    is_vowel = seen["weights"].amax(dim=2).flatten() > _VOWEL_WEIGHT
    is_kept = torch.from_numpy(random.random(len(is_vowel)) < _PLAIN_FRAMES_KEPT)
    frames = (is_vowel | is_kept).nonzero()[:, 0]
    own = at_frames(seen, frames)
    weights = own["weights"] / torch.where(is_vowel[frames], 1, _PLAIN_FRAMES_KEPT)[:, None]
    log_chances, notes = network.read(seen, frames)

    ours, other = two_peaks(log_chances.detach().exp().numpy(), own["places"].numpy())
    # The odds vary, so that the refiner is ready for either peak where the choice is close.
    odds = random.uniform(1, 3, ours.places.shape)
    chosen = chosen_peaks(ours, other, other.support > odds * ours.support)
    peaks, support = (torch.from_numpy(values) for values in chosen)
    shift, log_error = network.refine(own, notes, peaks, support)

    error = (peaks + shift - own["answers"]).abs()
    # The root makes it go for the likeliest value, and not for a mean of two.
    losses = _cross_entropy(log_chances, own["answers"]) + _ERROR_SHARE * (error + 0.05).sqrt()
    laplace = log_error + (error.detach() + 0.05) * (-log_error).exp()
    losses = losses + _DOUBT_SHARE * laplace
    return (losses * weights).sum() / weights.sum(), own | {"found": peaks + shift}


def _cross_entropy(log_chances: Tensor, answers: Tensor) -> Tensor:
    """An answer is shared between the two bins beside it."""
    lower = answers.long().clamp(max=N_BINS - 2)
    beside = log_chances.gather(2, torch.stack([lower, lower + 1], dim=2))
    return -torch.lerp(beside[..., 0], beside[..., 1], answers - lower)


def _report(network: Network, held_out: Examples) -> str:
    random = np.random.default_rng(0)
    with torch.no_grad():
        loss, own = _attempt(network, _crops([held_out], 200, random), random)
    weights = own["weights"][:, :3].numpy()
    answers, before, after = (
        to_hertz(own[n][:, :3].numpy()) for n in ("answers", "places", "found")
    )
    errors = [np.average(np.abs(found - answers), weights=weights) for found in (before, after)]
    return f"held-out loss {loss:.3f}, error {errors[0]:.1f} Hz before and {errors[1]:.1f} after"
