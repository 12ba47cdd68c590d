"""Newton's method within bounds, for many small problems at once.

scipy's optimisers take one problem a call, and spend longer on each step than our likelihoods do.
A bootstrap or a run of refits is hundreds of problems in one or two unknowns, which numpy can
step together.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from srel.records import Floats

Rows = NDArray[np.intp]
Objective = Callable[[Rows, Floats], Floats]

_H = 1e-4
# For one and for two unknowns: where to look, and the finite differences that those values give.
_STENCILS = {
    1: (np.array([[0], [0], [1], [-1]]), np.array([[0, 0, 0.5, -0.5]]), np.array([[0, -2, 1, 1]])),
    2: (
        np.array([[0, 0], [0, 0], [1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, -1]]),
        np.array([[0, 0, 0.5, -0.5, 0, 0, 0, 0], [0, 0, 0, 0, 0.5, -0.5, 0, 0]]),
        np.array(
            [
                [0, -2, 1, 1, 0, 0, 0, 0],
                [0, 1, -0.5, -0.5, -0.5, -0.5, 0.5, 0.5],
                [0, 1, -0.5, -0.5, -0.5, -0.5, 0.5, 0.5],
                [0, -2, 0, 0, 1, 1, 0, 0],
            ]
        ),
    ),
}


def climb(
    objective: Objective, start: Floats, low: Floats, high: Floats, tolerance: float = 1e-11
) -> tuple[Floats, Floats]:
    """Maximise one function for each row of `start`. Return the points and the values there.

    `objective(rows, points)` takes points of shape (rows, any, unknowns), and gives values of
    order 1. A row stops once a full step promises less than `tolerance`.
    """
    count, unknowns = start.shape
    offsets, first, second = _STENCILS[unknowns]
    offsets, first, second = offsets * _H, first.T / _H, second.T / _H**2
    points, values = start.copy(), np.full(count, -np.inf)
    rows, here, best = np.arange(count), start, values.copy()
    step, reach = np.zeros_like(start), np.ones((count, 1))
    for _ in range(200):
        trial = np.minimum(np.maximum(here + step, low), high)
        centre = np.maximum(trial, low + _H)
        around = centre[:, None] + offsets
        around[:, 0] = trial
        seen = objective(rows, around)
        value = seen[:, 0]
        change = seen - value[:, None]
        better = (value > best) & np.isfinite(change.sum(axis=1))
        change[~better] = 0
        hessian = (change @ second).reshape(-1, unknowns, unknowns)
        gradient = change @ first + (hessian @ (trial - centre)[..., None])[..., 0]
        free = np.where(gradient < 0, trial > low, trial < high)
        newton = _newton_step(gradient * free, hessian * free[:, None] * free[..., None])
        length = np.abs(newton).max(axis=1, keepdims=True)
        taken = np.abs(step).max(axis=1, keepdims=True)
        moved = better[:, None]
        reach = np.where(moved, np.maximum(reach, 2 * taken), taken / 4)
        step = np.where(moved, newton * (reach / np.maximum(length, reach)), step / 4)
        here, best = np.where(moved, trial, here), np.where(better, value, best)
        done = np.where(better, (gradient * newton).sum(axis=1) < tolerance, taken[:, 0] < 1e-8)
        if done.any():
            # The last step, if short, is safe unseen, and doubles the correct digits.
            last = np.minimum(np.maximum(here + newton * (length < 1e-3), low), high)
            points[rows[done]], values[rows[done]] = last[done], best[done]
            if done.all():
                return points, values
            rows, here, best, step, reach = (x[~done] for x in (rows, here, best, step, reach))
    points[rows], values[rows] = here, best
    return points, values


def _newton_step(gradient: Floats, hessian: Floats) -> Floats:
    """Each curvature counts by its size alone, so that the step leads uphill from a saddle too."""
    if gradient.shape[1] == 1:
        return gradient / (np.abs(hessian[:, 0]) + 1e-10)
    curvatures, axes = np.linalg.eigh(hessian)
    along = (gradient[:, None] @ axes) / (np.abs(curvatures[:, None]) + 1e-10)
    return (axes * along).sum(axis=2)
