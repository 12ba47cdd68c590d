"""Yip's (1995) class of martingale estimators: equation (4), and its standard error (5)."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from srel.errors import DataError
from srel.records import Floats
from srel.seeding.logs import History

Weights = Callable[[Floats, Floats], ArrayLike]


def weighted_estimate(history: History, theta: Floats, weights: Weights) -> tuple[Floats, Floats]:
    """The estimates and standard errors; inf where the seeded detections have no weight."""
    logs, used = history.logs, history.used
    real_before, seeded_before = _found_before(history, theta)
    weight = np.zeros(used.shape)
    weight[used] = _evaluate(weights, real_before[used], seeded_before[used])
    weight /= np.maximum(np.abs(weight).max(axis=1, keepdims=True), 1e-300)
    up = np.where(logs.is_seeded, 0, weight * (logs.seeded[:, None] - seeded_before))
    down = np.where(logs.is_seeded, weight * theta[:, None], 0)
    slope = down.sum(axis=1)
    exists = slope != 0
    slope[~exists] = 1
    faults = (up.sum(axis=1) + np.vecdot(down, real_before)) / slope
    down *= faults[:, None] - real_before
    error = np.sqrt(np.vecdot(up, up) + np.vecdot(down, down)) / np.abs(slope)
    return np.where(exists, faults, np.inf), np.where(exists & (error > 0), error, np.inf)


def optimal_error(history: History, theta: Floats, faults: Floats) -> Floats:
    """Equation (5) with the optimal weight, for estimates above the faults found."""
    logs = history.logs
    real_left = faults[:, None] - history.real
    real_left[~history.used] = 1e100
    down = (logs.seeded[:, None] - history.seeded) / theta[:, None]
    down += real_left
    np.reciprocal(down, out=down)
    inverse = np.reciprocal(real_left, out=real_left)
    of_seeded = inverse * logs.is_seeded
    jumps = inverse
    jumps -= of_seeded
    jumps -= down
    return np.sqrt(np.vecdot(jumps, jumps)) / np.maximum(np.vecdot(of_seeded, down), 1e-300)


def _evaluate(weights: Weights, real: Floats, seeded: Floats) -> Floats:
    try:
        with np.errstate(all="ignore"):
            try:
                values = np.broadcast_to(np.asarray(weights(real, seeded), float), real.shape)
            except (TypeError, ValueError):  # it may be written for one detection at a time
                values = np.vectorize(weights, otypes=[float])(real, seeded)
    except (TypeError, ValueError, ArithmeticError) as error:
        raise DataError(
            f"The weights function failed ({error}). It must take the numbers of real and of "
            "seeded faults found before a detection, and return that detection's weight."
        ) from error
    for i in np.flatnonzero(~np.isfinite(values))[:1]:
        raise DataError(
            f"The weight is {values[i]} with {real[i]:g} real and {seeded[i]:g} seeded faults "
            "found. Make every weight a finite number."
        )
    return values


def _found_before(history: History, theta: Floats) -> tuple[Floats, Floats]:
    """U(t−) and M(t−). Within a tie they are the counts expected, given what the tie holds."""
    real, seeded, ties = history.real.astype(float), history.seeded.astype(float), history.ties
    if ties is None:
        return real, seeded
    tie = np.repeat(np.arange(ties.row.size), ties.real + ties.seeded)
    is_seeded = history.logs.is_seeded[ties.cells]
    # The tie's length on the clock of each kind. The seeded faults, being counted, measure it.
    left = history.logs.seeded[ties.row] - ties.seeded_before - ties.seeded
    span = np.log1p(ties.seeded / (left + 0.5))
    spans = np.array([span * theta[ties.row], span])[:, tie]
    sizes = np.array([ties.real, ties.seeded])[:, tie]
    counts = np.array([real[ties.cells], seeded[ties.cells]])
    before = np.array([ties.real_before, ties.seeded_before])[:, tie]
    own, other = ((kind.astype(int), np.arange(tie.size)) for kind in (is_seeded, ~is_seeded))
    share = (counts[own] - before[own] + 0.5) / sizes[own]
    moment = -np.log1p(share * np.expm1(-spans[own])) / spans[own]
    reached = np.expm1(-moment * spans[other]) / np.expm1(-spans[other])
    counts[other] = before[other] + sizes[other] * reached
    real[ties.cells], seeded[ties.cells] = counts
    return real, seeded
