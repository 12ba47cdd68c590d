"""How likely later failures are, given a fit to earlier ones and the error in that fit.

Each probability is averaged over the curves that the earlier failures allow, weighted by their
likelihood. The curve's size averages out exactly, which turns the Gamma law into a Beta law; its
shape is averaged on a grid. For a constant rate, the result is the exact F test.
"""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from srel.growth import Model
from srel.growth.likelihood import Curve, Sample, bounds, maximise, mean_log_density
from srel.records import FailureTimes, Floats

_NODES = (22, 40)  # along the last shape parameter, which rules the far future, the grid is finer
_REACH = 7.0  # in standard deviations
_CELLS = 2**16


class _Mixture(NamedTuple):
    """Curves with m = 1 at the end of the past, and their weights.

    Each of `limits` is a simpler model on a bound of this one: its one-sided p-value on the past,
    and the weights of the curves that belong to it.
    """

    curves: Curve
    weights: Floats
    limits: list[tuple[float, Floats]]


class Predictor:
    """The curves of one model that could have produced `past`."""

    def __init__(self, past: FailureTimes, model: Model) -> None:
        self.past, self.model = past, model

    def tails(self, start: Floats, stop: Floats, failures: Any) -> tuple[Floats, Floats]:
        """The chance of at least so many `failures` in each window, and the chance of fewer."""
        failures = np.broadcast_to(failures, start.shape)
        rough, fine = self._mixtures
        many, few = self._average(rough, start, stop, failures)
        rare = np.minimum(many, few) < 0.02
        many[rare], few[rare] = self._average(fine, start[rare], stop[rare], failures[rare])
        return many, few

    def vagueness(self, start: float, stop: float) -> float:
        """The ratio of the ends of a 95% range for the failures expected in one window."""
        curves, weights, _ = self._mixtures[1]
        logs = np.ravel(curves.log_rise(start, stop)).clip(-700, 700)
        order = np.argsort(logs)
        low, high = logs[order][np.searchsorted(weights[order].cumsum(), [0.025, 0.975])]
        return float(np.exp(min(np.hypot(high - low, 3.92 / np.sqrt(self.past.n)), 700)))

    def _average(
        self, mixture: _Mixture, start: Floats, stop: Floats, failures: Any
    ) -> tuple[Floats, Floats]:
        many, few = np.empty((2, start.size))
        step = max(_CELLS // mixture.weights.size, 1)
        for part in (slice(i, i + step) for i in range(0, start.size, step)):
            odds = np.atleast_2d(mixture.curves.log_rise(start[part], stop[part]))
            count = failures[part]
            chances = special.betainc(count, self.past.n, special.expit(odds))
            many[part] = mixture.weights @ chances
            few[part] = 1 - many[part]
            lost = few[part] < 1e-9  # to cancellation
            few[part][lost] = mixture.weights @ special.betainc(
                self.past.n, count[lost], special.expit(-odds[:, lost])
            )
            # The average gives a limit next to no weight, and so would take a rate that merely
            # fails to fall for an alarm. Bunching must be rare under any limit not ruled out.
            for p_value, weights in mixture.limits:
                many[part] = np.maximum(many[part], np.minimum(weights @ chances, p_value))
        return many, few

    @cached_property
    def _mixtures(self) -> list[_Mixture]:
        """A rough mixture, which serves for ordinary windows, and a fine one."""
        sample, size = Sample.of(self.past).condensed(), len(self.model.shape)
        with np.errstate(all="ignore"):
            points, weights, heights = _grid(self.model, sample)
        mixtures = []
        for every in (3, 1):
            some = (slice(None, None, every),) * size
            kept = np.ravel(weights[some] >= 1e-6 * weights[some].max())
            nodes = np.reshape(points[some], (kept.size, size))[kept]
            shares, drops = (np.ravel(x[some])[kept] for x in (weights, heights.max() - heights))
            limits = [
                (special.ndtr(-np.sqrt(2 * drops[edge].min())), shares * edge / shares[edge].sum())
                for edge in (nodes == bounds(self.model)[0]).T
                if edge.any()
            ]
            curves = Curve.through(self.model, nodes[:, None], sample.unit, sample.end, 1)
            mixtures.append(_Mixture(curves, shares / shares.sum(), limits))
        return mixtures


def _grid(model: Model, sample: Sample) -> tuple[Floats, Floats, Floats]:
    """A grid that covers the likelihood of the shape, and each node's weight and log-likelihood.

    The first pass guesses where the likelihood lies; each later one is laid over the mean and
    covariance that the last found. Rows follow the ridge, and end exactly on a parameter's bound.
    """
    size, n = len(model.shape), float(sample.n[0, 0])
    if not size:
        return np.empty(0), np.ones(()), np.zeros(())
    low, high = bounds(model)
    centre, covariance = maximise(model, sample)[0], np.eye(size) * 2 / n

    def axis(i: int, middle: Any, variance: float) -> tuple[Floats, Floats]:
        middle, reach = np.clip(middle, low[i], high[i]), _REACH * np.sqrt(variance)
        ends = np.maximum(middle - reach, low[i]), np.minimum(middle + reach, high[i])
        nodes = np.linspace(*ends, _NODES[i])
        widths = np.ones_like(nodes) * (ends[1] - ends[0])
        widths[[0, -1]] /= 2
        return nodes, widths

    for _ in range(8):
        last, widths = axis(-1, centre[-1], covariance[-1, -1])
        points = last[:, None]
        if size == 2:
            slope = covariance[0, 1] / covariance[1, 1]
            ridge = centre[0] + slope * (last - centre[1])
            first, across = axis(0, ridge, covariance[0, 0] - slope * covariance[0, 1])
            points, widths = np.stack(np.broadcast_arrays(first, last), axis=-1), widths * across
        flat = points.reshape(-1, size)
        height = n * mean_log_density(model, sample, np.arange(1), flat[None])[0]
        weights = np.exp(height - height.max()) * widths.ravel()
        weights /= weights.sum()
        mean = weights @ flat
        # A share of the old spread stays, so that a peak between two nodes cannot collapse it.
        found = (weights * (flat - mean).T) @ (flat - mean) + covariance / 200
        change = np.linalg.eigvals(np.linalg.solve(covariance, found)).real
        centre, covariance = mean, found
        if change.min() > 0.5 and change.max() < 1.5:
            break
    return points, weights.reshape(widths.shape), height.reshape(widths.shape)
