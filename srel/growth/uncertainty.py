"""What the data say about any quantity of the future, as a distribution.

Every such quantity is a size, m(T), times a function of the shape, and the likelihood keeps the
two apart. The size has a gamma distribution. The function takes its quantile at r standard
deviations from the likelihood's contour of radius r: a confidence distribution, which needs no
prior. Several models are mixed by their weights.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

from srel.growth.likelihood import Curve
from srel.records import Floats
from srel.search import bisect, first_whole

Quantity = Callable[[Curve], Floats]  # gives a logarithm, for a curve with m(T) = 1
RADII = np.array([0.5, 1, 1.5, 2, 2.5, 3, 4, 5.5])
VAST = 1e15  # a count or a multiple of the time on test beyond this is called infinite

_DEVIATIONS = np.linspace(-5.5, 5.5, 111)
_MASSES = special.softmax(-(_DEVIATIONS**2) / 2)


@cache
def _interpolation() -> Floats:
    known = np.concatenate([-RADII[::-1], [0], RADII])
    return np.column_stack([np.interp(_DEVIATIONS, known, row) for row in np.eye(known.size)])


@dataclass(frozen=True)
class Uncertainty:
    """Weighted models, each as its curves along the contours of `RADII`.

    `dispersion` is the variance of a count over its mean: each failure is worth 1/dispersion.
    """

    weights: Sequence[float]
    rings: Sequence[Curve]
    n: int
    dispersion: float = 1.0

    def spread(self, quantity: Quantity) -> "Spread":
        logs = []
        for curve in self.rings:
            values = np.clip(np.nan_to_num(quantity(curve), nan=-600), -600, 600)
            down = np.minimum.accumulate(values.min(axis=1))
            up = np.maximum.accumulate(values.max(axis=1))
            logs.append(_interpolation() @ np.concatenate([down[:0:-1], up]))
        masses = np.outer(self.weights, _MASSES).ravel()
        kept = masses > 1e-10
        size = self.n + 0.5  # the half is Jeffreys's, and gives a clean test an upper bound
        logs_kept = np.concatenate(logs)[kept] + math.log(size)
        masses = masses[kept] / masses[kept].sum()
        return Spread(masses, logs_kept, size / self.dispersion, self.dispersion)


@dataclass(frozen=True)
class Spread:
    """A mixture of gamma distributions of one `shape`. Each column of `log_means` is a quantity."""

    masses: Floats
    log_means: Floats
    shape: float
    dispersion: float

    def below(self, log_level: Floats | float) -> Floats:
        """The confidence that the quantity is no more than each level."""
        ratio = np.exp(np.minimum(log_level - self.log_means, 100))
        return self.masses @ special.gammainc(self.shape, self.shape * ratio)

    def quantiles(self, shares: Floats) -> Floats:
        factors = np.log(np.maximum(special.gammaincinv(self.shape, shares) / self.shape, 1e-300))
        low, high = self.log_means.min() + factors, self.log_means.max() + factors
        steps = math.ceil(math.log2(1 + 1e7 * (high - low)[0]))
        found = bisect(lambda level: self.below(level) >= shares, low, high, steps)
        with np.errstate(over="ignore"):
            return np.where(found < -550, 0.0, np.exp(found))

    def count_at_most(self, count: float) -> float:
        """The chance of no more than `count` failures, if the quantity is their expected number."""
        if count < 0:
            return 0.0
        means = np.exp(np.clip(self.log_means[:, 0], -100, 100))
        excess = self.dispersion - 1 + means / self.shape  # negative binomial: variance/mean − 1
        size, rare = means / excess, excess < 1
        chances = np.empty(means.size)
        chances[rare] = 1 - special.betainc(count + 1, size[rare], (excess / (1 + excess))[rare])
        chances[~rare] = special.betainc(size[~rare], count + 1, 1 / (1 + excess[~rare]))
        return float(self.masses @ chances)

    def count_interval(self, level: float) -> tuple[float, float]:
        """Whole numbers that hold the count with a chance of at least `level`."""
        at_most = cache(self.count_at_most)

        def quantile(share: float) -> float:
            return first_whole(lambda count: at_most(count) >= share, most=VAST)

        low, high = quantile((1 - level) / 2), quantile((1 + level) / 2)
        if math.isinf(high):
            return low, high
        # Rounding both ends outwards covers too much. Give one back if the level allows.
        shorter = [(low + 1, high), (low, high - 1)]
        held, ends = max((at_most(b) - at_most(a - 1), (a, b)) for a, b in shorter)
        return ends if held >= level else (low, high)
