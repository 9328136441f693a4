"""The compensator's network in PyTorch, layer for layer as `engine/compensator/network.py` runs it.

A batch has shape (n_crops, n_frames, ...). A crop may hold several sounds, one after the other.
`begins` marks where each starts, and no layer looks across such a border.
"""

from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from tvqcp_praat.engine.compensator.evidence import N_FORMANTS
from tvqcp_praat.engine.compensator.network import (
    CONTEXT_AFTER,
    CONTEXT_STEPS,
    DILATIONS,
    LARGEST_SHIFT,
    N_POINTERS,
    PATCH_REACH,
    Weights,
)
from tvqcp_praat.engine.compensator.scale import N_BINS

Batch = dict[str, Tensor]

_CHANNELS, _NOTES, _REFINER_WIDTHS = 128, 24, (64, 32)
_N_TRAITS, _N_VOICE, _N_FACTS = 4, 7, 3
_ROW = 2 * N_BINS + N_BINS // 3 + N_FORMANTS * (1 + _N_TRAITS) + _N_VOICE


class Reading(NamedTuple):
    log_chances: Tensor
    notes: Tensor


class Network(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.entry = nn.Linear(2 * _ROW, _CHANNELS)
        self.layers = nn.ModuleList(nn.Linear(3 * _CHANNELS, _CHANNELS) for _ in DILATIONS)
        self.context = nn.Linear(_CHANNELS, _CHANNELS)
        self.finder = nn.Linear(_CHANNELS, N_FORMANTS * (N_BINS + N_POINTERS + _NOTES))
        wide, narrow = _REFINER_WIDTHS
        self.refiner = nn.Sequential(
            nn.Linear(3 * (2 * PATCH_REACH + 1) + _NOTES + _N_TRAITS + _N_FACTS, wide),
            nn.ReLU(),
            nn.Linear(wide, narrow),
            nn.ReLU(),
            nn.Linear(narrow, 2),
        )

    def read(self, seen: Batch, frames: Tensor) -> Reading:
        """For the chosen `frames` alone, which are counted through the whole batch."""
        state = _activated(self._trunk(seen)).flatten(0, 1)
        outputs = self.finder(state).index_select(0, frames // 2).unflatten(1, (N_FORMANTS, -1))
        scores, pointers, notes = outputs.split([N_BINS, N_POINTERS, _NOTES], dim=2)
        own = at_frames(seen, frames)
        nearness = (2 - (torch.arange(N_BINS) - own["places"][..., None]).abs()).relu()
        maps = own["poles"][:, None], own["spectrum"][:, None], nearness
        for pointer, values in zip(pointers.split(1, dim=2), maps, strict=True):
            scores = torch.addcmul(scores, pointer, values)
        return Reading(scores.log_softmax(dim=2), notes)

    def refine(
        self, own: Batch, notes: Tensor, peaks: Tensor, support: Tensor
    ) -> tuple[Tensor, Tensor]:
        """Each peak's shift, and the logarithm of its expected error. `own` has a row a frame."""
        away = (own["places"] - peaks).clamp(-LARGEST_SHIFT, LARGEST_SHIFT)
        facts = torch.stack([away, (support + 0.02).log(), _centred(peaks)], dim=2)
        inputs = torch.cat([_patches(own, peaks), notes, own["traits"], facts], dim=2)
        shift, log_error = self.refiner(inputs).unbind(dim=2)
        return LARGEST_SHIFT * torch.tanh(shift / LARGEST_SHIFT), log_error

    def exported(self) -> Weights:
        """In half precision, and with each matrix as numpy multiplies by it."""
        arrays = {name: values.numpy().T for name, values in self.state_dict().items()}
        return {name: np.ascontiguousarray(values, np.float16) for name, values in arrays.items()}

    def restore(self, weights: Weights) -> None:
        self.load_state_dict({name: torch.tensor(values.T) for name, values in weights.items()})

    def _trunk(self, seen: Batch) -> Tensor:
        parts = [seen["spectrum"], seen["poles"], seen["colour"][..., 1::3]]
        parts += [_centred(seen["places"]), seen["voice"], seen["traits"].flatten(2)]
        rows = torch.cat(parts, dim=2)
        state = self.entry(rows.reshape(len(rows), -1, 2 * _ROW))
        sound = seen["begins"][:, ::2].cumsum(dim=1)
        for index, (layer, dilation) in enumerate(zip(self.layers, DILATIONS, strict=True)):
            if index == CONTEXT_AFTER:
                nearness = _nearness(sound, seen["presence"][:, ::2])
                state = state + self.context(nearness @ _activated(state))
            state = state + layer(_with_neighbours(_activated(state), sound, dilation))
        return state


def at_frames(seen: Batch, frames: Tensor) -> Batch:
    return {name: values.flatten(0, 1).index_select(0, frames) for name, values in seen.items()}


def _with_neighbours(state: Tensor, sound: Tensor, dilation: int) -> Tensor:
    same_sound = (sound[:, dilation:] == sound[:, :-dilation])[..., None].float()
    earlier = functional.pad(state[:, :-dilation] * same_sound, (0, 0, dilation, 0))
    later = functional.pad(state[:, dilation:] * same_sound, (0, 0, 0, dilation))
    return torch.cat([earlier, state, later], dim=2)


def _nearness(sound: Tensor, presence: Tensor) -> Tensor:
    steps = torch.arange(sound.shape[1])
    triangle = (CONTEXT_STEPS - (steps[:, None] - steps).abs()).relu()
    nearness = triangle * presence[:, None] * (sound[:, None] == sound[..., None])
    return nearness / nearness.sum(dim=2, keepdim=True)


def _patches(own: Batch, peaks: Tensor) -> Tensor:
    maps = torch.stack([own["spectrum"], own["colour"], own["poles"]], dim=2)
    maps = functional.pad(maps, (0, 0, PATCH_REACH, PATCH_REACH + 1)).flatten(1)
    lower = peaks.long()
    cells = 3 * lower[..., None] + torch.arange(3 * (2 * PATCH_REACH + 2))
    wide = maps.gather(1, cells.flatten(1)).view(cells.shape)
    return torch.lerp(wide[..., :-3], wide[..., 3:], (peaks - lower)[..., None])


def _centred(places: Tensor) -> Tensor:
    return (places - 40) / 16


def _activated(state: Tensor) -> Tensor:
    return state.relu() * torch.rsqrt(state.square().mean(dim=-1, keepdim=True) + 1e-5)
