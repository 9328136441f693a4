"""The roots of many real polynomials at once, several times faster than as eigenvalues.

Each polynomial is split into factors z^2 + u z + v, which are all improved together as in Weierstrass's
method for single roots. Eigenvalues take over for the few polynomials that this leaves unsettled.
"""

import numpy as np

from ..tracks import Array

_MOST_STEPS = 14  # what is unsettled by then seldom settles: its real roots lie in different factors
_LONGEST_STEP = np.float32(0.3)
_SETTLED = 4e-3  # the error after a step this small is about its square
_FEW = 12  # polynomials whose eigenvalues cost no more than another step


def polynomial_roots(coefficients: Array) -> Array:
    """The roots of z^p + a_1 z^(p-1) + ... + a_p for each row, shape (p, n_rows). p is even."""
    count, order = coefficients.shape
    angles = np.pi * np.arange(order // 2) / (order // 2)
    u = np.tile((-1.8 * np.cos(angles)).astype(np.float32)[:, None], count)
    v = np.full_like(u, 0.81)
    u[0], v[0] = 0, -0.1  # most predictors have two real roots, so one factor begins with such a pair
    factors, active, rows = np.array([u, v]), np.arange(count), coefficients.T.astype(np.float32, order="C")
    with np.errstate(all="ignore"):
        for _ in range(_MOST_STEPS):
            if len(active) < _FEW:
                break
            du, dv = _corrections(rows, u, v)
            size = np.maximum(np.abs(du), np.abs(dv))
            share = _LONGEST_STEP / np.maximum(size, _LONGEST_STEP)
            u, v = u + du * share, v + dv * share
            moving = ~(size.max(axis=0) < _SETTLED)
            if moving.sum() <= 0.75 * len(active):
                factors[:, :, active] = u, v
                active = active[moving]
                u, v, rows = (values.compress(moving, axis=1) for values in (u, v, rows))
        half, square = factors[0] / -2, factors[0] ** 2 / 4 - factors[1]
        spread = np.sqrt(np.abs(square)) * np.where(square < 0, np.complex64(1j), np.complex64(1))
        roots = np.concatenate([half + spread, half - spread])
    companions = np.tile(np.eye(order, k=-1), (len(active), 1, 1))
    companions[:, 0] = -coefficients[active]
    roots[:, active] = np.linalg.eigvals(companions).T
    return roots


def _corrections(rows: Array, u: Array, v: Array) -> tuple[Array, Array]:
    """The polynomial over the product of the other factors, both taken modulo each factor."""
    # Horner's scheme leaves the remainder a z + b.
    a, b = rows[0] - u, rows[1] - v
    for row in rows[2:]:
        b -= u * a
        a *= v
        a, b = b, np.subtract(row, a, out=a)
    # The product of the other factors leaves c z + d.
    c, d = np.zeros_like(u), np.ones_like(u)
    all_u, all_v = np.concatenate([u, u]), np.concatenate([v, v])
    for k in range(1, len(u)):
        du, dv = all_u[k : k + len(u)] - u, all_v[k : k + len(u)] - v
        if k == 1:
            c, d = du, dv
        else:
            top = c * du
            c, d = c * dv + d * du - u * top, d * dv - v * top
    e = d - u * c
    determinant = d * e + v * c * c
    return (a * d - b * c) / determinant, (b * e + a * v * c) / determinant
