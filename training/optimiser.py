"""Muon (Jordan and others 2024) for the hidden matrices, and AdamW for the rest.

Muon steps equally far in every direction of a matrix, so a small network learns in fewer steps.
PyTorch's own version computes in bfloat16, which most processors only emulate.
"""

import torch
from torch import Tensor, nn

_MUON_RATE, _ADAM_RATE = 0.012, 0.004
_MOMENTUM, _DECAY = 0.93, 0.03
_QUINTIC = (3.4445, -4.7750, 2.0315)  # the authors' coefficients for the Newton-Schulz iteration


class Optimiser:
    def __init__(self, network: nn.Module) -> None:
        self.network = network
        self.momenta = {p: torch.zeros_like(p) for p in network.parameters() if _is_hidden(p)}
        others = [p for p in network.parameters() if not _is_hidden(p)]
        self.adam = torch.optim.AdamW(others, _ADAM_RATE, betas=(0.9, 0.98), weight_decay=0)

    @torch.no_grad()
    def step(self, pace: float) -> None:
        """`pace` is the share of the full learning rate."""
        nn.utils.clip_grad_norm_(self.network.parameters(), 2.0)
        self.adam.param_groups[0]["lr"] = _ADAM_RATE * pace
        self.adam.step()
        for matrix, momentum in self.momenta.items():
            momentum.lerp_(matrix.grad, 1 - _MOMENTUM)
            direction = _orthogonalised(matrix.grad.lerp(momentum, _MOMENTUM))
            tallness = max(1, matrix.shape[0] / matrix.shape[1]) ** 0.5
            matrix *= 1 - _DECAY * _MUON_RATE * pace
            matrix -= _MUON_RATE * pace * tallness * direction
        self.network.zero_grad()


def _is_hidden(parameter: Tensor) -> bool:
    return parameter.ndim == 2 and min(parameter.shape) > 2


def _orthogonalised(matrix: Tensor) -> Tensor:
    """The matrix with all its singular values brought near to 1."""
    if matrix.shape[0] > matrix.shape[1]:
        return _orthogonalised(matrix.T).T
    linear, cubic, quintic = _QUINTIC
    matrix = matrix / (matrix.norm() + 1e-7)
    for _ in range(4):
        gram = matrix @ matrix.T
        polynomial = torch.addmm(gram, gram, gram, beta=cubic, alpha=quintic)
        matrix = torch.addmm(matrix, polynomial, matrix, beta=linear)
    return matrix
