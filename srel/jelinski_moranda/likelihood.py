"""The likelihood (2.2) of N with φ profiled out. It depends on the data through n and ζ alone."""

import math
import sys
from decimal import Decimal, localcontext

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtri


def log_likelihood(faults: float, n: int, zeta: float) -> float:
    """Σ log(N − k) − n·log(N − ζ), which tends to 0 as N grows."""
    return float(np.log1p((zeta - np.arange(n)) / (faults - zeta)).sum())


def root(n: int, zeta: float) -> float:
    """The solution of (3.1) or (5.1): infinite unless ζ > (n − 1)/2, and n if there is none."""
    excess = zeta - (n - 1) / 2
    # Equal gaps give an excess of exactly 0, but adding them up leaves a rounding error.
    rounding = 4 * sys.float_info.epsilon * n * n
    if excess <= rounding:
        return math.inf
    if zeta >= n - 1 - rounding:
        return float(n)
    k = np.arange(n, dtype=float)
    moments, to_last = (k - zeta) * k, n - 1 - k

    def score(log_spare: float) -> float:
        # N(N − ζ) times the left side of (3.1), in a form that does not cancel at large N.
        return float(np.sum(moments / (math.exp(log_spare) + to_last))) - n * excess

    return n - 1 + math.exp(brentq(score, -60, 80, xtol=1e-14))


def maximiser(continuous: float, n: int, zeta: float) -> float:
    """The better of the two whole numbers beside the root, and never below n."""
    if math.isinf(continuous):
        return math.inf
    if continuous <= n:
        return n
    below = math.floor(continuous)
    with localcontext(prec=80):  # the likelihood is nearly flat when N is far above n
        spare = below - Decimal(zeta)
        gain = (Decimal(below + 1) / (below + 1 - n)).ln() - n * (1 + 1 / spare).ln()
    return below + (gain > 0)


def wald_bound(estimate: float, n: int, zeta: float, level: float) -> float:
    """The estimate plus a normal quantile times the standard error from the curvature."""
    if math.isinf(estimate):
        return math.inf
    curvature = np.sum((estimate - np.arange(n)) ** -2.0) - n / (estimate - zeta) ** 2
    if curvature <= 0:
        return n if estimate == n else math.inf
    return max(n, math.floor(estimate + ndtri(level) / math.sqrt(curvature)))


def likelihood_bound(estimate: float, n: int, zeta: float, level: float) -> float:
    """The largest N that a one-sided likelihood-ratio test does not reject."""
    if math.isinf(estimate):
        return math.inf
    floor = log_likelihood(estimate, n, zeta) - max(0.0, ndtri(level)) ** 2 / 2
    if floor <= 0:
        return math.inf

    def margin(log_ratio: float) -> float:
        return log_likelihood(estimate * math.exp(log_ratio), n, zeta) - floor

    return math.floor(estimate * math.exp(brentq(margin, 0, 80)))
