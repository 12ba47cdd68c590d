"""The classic models of the gaps: Moranda's geometric, and Littlewood and Verrall's two.

In each, gap i is exponential about a `scale` that changes with i. Littlewood and Verrall let its
rate vary about that too, as a gamma of shape α. So all are fitted alike: by the log scales of the
first gap and of the one now running, and by the `tail` 1/α, which is 0 in Moranda's model.
"""

import math
from abc import abstractmethod
from importlib import import_module
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from srel.errors import DataError
from srel.forecasting.model import AtMost, Model
from srel.growth.uncertainty import VAST
from srel.records import Failures, FailureTimes, Floats

_FEWEST = 3  # gaps longer than 0
_REACH = 25.0  # of a log scale from the mean gap's; gaps of 0 can draw the likelihood on for ever
_HEAVIEST = 5.0  # tail, for the same reason
_PATHS = 4000
_SINGLY = 50  # gaps are simulated one by one at first, then in blocks of this share of all so far


class GapModel(Model):
    """A maximum-likelihood fit. A quiet spell at the end counts as a gap that is still running.

    Forecasts are simulated from a fixed seed, with the two scales drawn about their estimates.
    Gaps that have been shrinking are taken to shrink no further, or the rate would explode.
    """

    _heaviest: ClassVar[float]

    def __init__(self, data: Failures) -> None:
        if not isinstance(data, FailureTimes):
            raise DataError(
                f"The {self.method} model needs the time of each failure, but these data are "
                'counts per interval. Use the method "drift".'
            )
        if np.count_nonzero(data.gaps) < _FEWEST:
            raise DataError(
                f"The {self.method} model needs at least {_FEWEST} gaps that are longer than 0. "
                'Test for longer, or use the method "drift".'
            )
        self.data, self._unit = data, data.end / data.n
        self._gaps = np.diff(data.times, prepend=0, append=data.end) / self._unit
        self._numbers = np.arange(1.0, data.n + 2)
        self._first, self._last, self._tail, least = self._maximum()
        self.log_likelihood = -data.n * (least + math.log(self._unit))

    @abstractmethod
    def _scales(
        self, first: ArrayLike, last: ArrayLike, number: ArrayLike
    ) -> tuple[Floats, Floats]:
        """The scale of the gap of this `number`, and its log's derivative by `last`."""

    @property
    @abstractmethod
    def parameters(self) -> dict[str, float]:
        """The estimates, by their usual names."""

    def _cost(self, point: Floats) -> tuple[float, Floats]:
        """Minus the log-likelihood per failure, and its gradient."""
        first, last, tail = point
        scales, by_last = self._scales(first, last, self._numbers)
        ratios, failed = self._gaps / scales, self._numbers <= self.data.n
        x = tail * ratios
        # log(1 + x)/x and its derivative, by their series where the division would lose digits.
        small, safe = x < 1e-5, np.maximum(x, 1e-5)
        damping = np.where(small, 1 - x / 2 + x**2 / 3, np.log1p(safe) / safe)
        damping_slope = np.where(small, 2 * x / 3 - 1 / 2, (1 / (1 + x) - damping) / safe)
        cost = failed * (np.log(scales) + np.log1p(x)) + ratios * damping
        by_log_scale = (failed - ratios) / (1 + x)
        by_tail = failed * ratios / (1 + x) + ratios**2 * damping_slope
        gradient = [by_log_scale @ (1 - by_last), by_log_scale @ by_last, by_tail.sum()]
        return cost.sum() / self.data.n, np.array(gradient) / self.data.n

    def _maximum(self) -> tuple[float, float, float, float]:
        minimize = import_module("scipy.optimize").minimize  # slow to load, and only needed here
        bounds = [(-_REACH, _REACH), (-_REACH, _REACH), (0, self._heaviest)]
        options = {"ftol": 1e-15, "gtol": 1e-10}
        starts = [(0, 0, 0), (-3, 0, 0.5), (0, -3, 0.5)] if self._heaviest else [(0, 0, 0)]
        fits = [minimize(self._cost, x, jac=True, bounds=bounds, options=options) for x in starts]
        best = min(fits, key=lambda fit: round(fit.fun, 9))
        first, last, tail = best.x.tolist()
        return first, last, tail, float(best.fun)

    def _drawn_scales(self, random: np.random.Generator) -> tuple[Floats, Floats]:
        """The two log scales, from the normal distribution that Fisher's information gives."""
        scales, by_last = self._scales(self._first, self._last, self._numbers[:-1])
        slopes = np.array([1 - by_last, by_last])
        information = slopes @ slopes.T / (1 + 2 * self._tail) + np.eye(2) / _REACH**2
        spread = np.linalg.cholesky(np.linalg.inv(information))
        first, last = spread @ random.standard_normal((2, _PATHS))
        if self._last <= self._first:  # every later gap is like the latest that ended
            latest = np.log(scales[-1]) + slopes[:, -1] @ (first, last)
            return latest, latest
        return np.minimum(self._first + first, self._last + last), self._last + last

    def _simulate(self, time: float) -> tuple[Floats, Floats]:
        """On each path, the failures in the next `time` and the failure rate at its end."""
        random, tail = np.random.default_rng(0), max(self._tail, 1e-12)
        first, last = self._drawn_scales(random)
        left = np.full(_PATHS, time / self._unit)
        counts, rates = np.full(_PATHS, math.inf), np.full(_PATHS, math.nan)
        done, quiet = 0, self._gaps[-1]
        while (going := np.isinf(counts)).any() and done < VAST:
            block = 1 + done // _SINGLY
            scales, _ = self._scales(first, last, self.data.n + done + (block + 1) / 2)
            frailty = tail * random.standard_gamma(1 / tail, _PATHS)
            scales = scales + tail * quiet  # a gap that has run long probably has a low rate
            draws = random.standard_exponential(_PATHS) / frailty
            # One draw stands for the block, with the mean and the variance of their sum.
            lengths = scales * (block * draws.mean() + math.sqrt(block) * (draws - draws.mean()))
            ends = going & (lengths > left)
            counts[ends] = done + np.floor(block * left[ends] / lengths[ends])
            rates[going] = (frailty / scales / self._unit)[going]
            left, done, quiet = left - lengths, done + block, 0.0
        return counts, rates

    def _count(self, horizon: float) -> tuple[float, AtMost]:
        counts, _ = self._simulate(horizon)
        return float(counts.mean()), lambda count: float(np.mean(counts <= count))

    def _chance_below(self, rate: float, after: float) -> float:
        return float(np.mean(self._simulate(after)[1] < rate))

    def _rate_quantiles(self, levels: Floats, after: float) -> Floats:
        return np.quantile(self._simulate(after)[1], levels)

    @property
    def notes(self) -> tuple[str, ...]:
        at_edge = max(abs(self._first), abs(self._last)) > _REACH / 2 or self._tail == _HEAVIEST
        notes = {
            "The gaps do not lengthen, so the forecast keeps the present rate.": (
                self._last <= self._first
            ),
            "The likelihood has no maximum, as happens when gaps are 0. Do not trust this fit.": (
                at_edge
            ),
            "The gaps vary no more than exponential ones, so alpha and the betas are infinite.": (
                self._tail == 0 < self._heaviest
            ),
        }
        return tuple(note for note, applies in notes.items() if applies)


class Geometric(GapModel):
    """Moranda's model: gap i is exponential with rate D·φ^(i − 1)."""

    method = "geometric"
    _heaviest = 0.0

    def _scales(
        self, first: ArrayLike, last: ArrayLike, number: ArrayLike
    ) -> tuple[Floats, Floats]:
        way = (np.asarray(number) - 1) / self.data.n
        return np.exp(np.minimum(first + way * np.subtract(last, first), 300)), way

    @property
    def parameters(self) -> dict[str, float]:
        return {
            "D": math.exp(-self._first) / self._unit,
            "phi": math.exp((self._first - self._last) / self.data.n),
        }


class LittlewoodVerrall(GapModel):
    """Gap i is exponential, with a rate drawn from a gamma of shape α and rate β₀ + β₁·i."""

    method = "littlewood_verrall"
    _heaviest = _HEAVIEST
    _power: ClassVar[int] = 1

    def _scales(
        self, first: ArrayLike, last: ArrayLike, number: ArrayLike
    ) -> tuple[Floats, Floats]:
        way = (np.asarray(number) ** self._power - 1) / ((self.data.n + 1) ** self._power - 1)
        scales = np.exp(first) + way * (np.exp(last) - np.exp(first))
        scales = np.maximum(scales, np.exp(np.minimum(first, last)))  # against rounding
        return scales, way * np.exp(last) / scales

    @property
    def parameters(self) -> dict[str, float]:
        first, last = (self._unit * math.exp(log) for log in (self._first, self._last))
        growth = (last - first) / ((self.data.n + 1) ** self._power - 1)
        alpha = 1 / self._tail if self._tail else math.inf
        return {
            "alpha": alpha,
            "beta0": alpha * (first - growth),
            "beta1": growth and alpha * growth,
        }


class LittlewoodVerrallQuadratic(LittlewoodVerrall):
    """The same, with β₀ + β₁·i²."""

    method = "littlewood_verrall_quadratic"
    _power = 2
