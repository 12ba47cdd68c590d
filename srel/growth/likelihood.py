"""The likelihood of a model's shape, and its maximum, for one record or many at once.

Given their number n, the failures of a Poisson process are an independent sample from the
density m′(t)/m(T). So the size of m is profiled out by m(T) = n, and only its shape is searched.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from typing import Any, Self

import numpy as np

from srel.growth.models import Model
from srel.growth.newton import climb
from srel.records import Failures, FailureTimes, Floats

EDGE = 25.0  # the search stops at parameters of e^±25, in units of the mean failure time
_CELLS = 2**15  # terms evaluated at a time: few enough to stay in the processor's cache
_NODES = 600  # a longer record is condensed to about this many terms
_STARTS = {
    "positive": np.log([0.15, 0.5, 1, 2, 6]),
    "nonnegative": np.log1p([0, 0.15, 0.5, 1.2, 4, 30]),
    "real": np.arcsinh([-3, -0.9, -0.2, 0.3, 1, 4]),
}


@dataclass(frozen=True)
class Sample:
    """Records as the likelihood sees them, one a row, each in units of its mean failure time.

    A share `weights` of a row's `n` failures came at `high` or, for counts, between `low` and
    `high`. `n`, `unit` and `end` are columns.
    """

    low: Floats | None
    high: Floats
    weights: Floats
    n: Floats
    unit: Floats
    end: Floats

    @classmethod
    def build(cls, low: Any, high: Any, counts: Any, end: Any) -> Self:
        """From arrays in the data's unit that broadcast to (rows, terms). A count may be 0."""
        high, counts = np.broadcast_arrays(np.atleast_2d(high), counts)
        end = np.broadcast_to(np.reshape(end, (-1, 1)), (len(high), 1))
        n = counts.sum(axis=1, keepdims=True).astype(float)
        weights = counts / np.maximum(n, 1)
        middle = high if low is None else low / 2 + high / 2
        unit = (weights * middle).sum(axis=1, keepdims=True)
        unit = np.where(unit > 0, unit, end)
        # A term with no weight is moved to where every model is finite, since 0·inf is not 0.
        low = None if low is None else np.where(counts > 0, low / unit, 0.5)
        return cls(low, np.where(counts > 0, high / unit, 1.0), weights, n, unit, end / unit)

    @classmethod
    def of(cls, data: Failures) -> Self:
        if isinstance(data, FailureTimes):
            return cls.build(None, data.times, 1, data.end)
        seen = data.counts > 0
        starts = np.append(0.0, data.ends[:-1])
        return cls.build(starts[seen], data.ends[seen], data.counts[seen], data.end)

    @classmethod
    def stack(cls, samples: Sequence[Self]) -> Self:
        """Single records as the rows of one sample, padded with terms that have no weight."""
        width = max(sample.high.size for sample in samples)

        def rows(name: str, filler: float) -> Floats:
            table = np.full((len(samples), width), filler)
            for row, sample in zip(table, samples, strict=True):
                row[: sample.high.size] = getattr(sample, name)[0]
            return table

        low = None if samples[0].low is None else rows("low", 0.5)
        columns = (np.vstack([getattr(s, name) for s in samples]) for name in ("n", "unit", "end"))
        return cls(low, rows("high", 1.0), rows("weights", 0.0), *columns)

    def condensed(self) -> Self:
        """One long record as a few hundred terms with all but the same likelihood.

        Neighbouring counts are pooled. Neighbouring times are replaced by the two weighted points
        that have their first three moments (Gauss quadrature).
        """
        if self.high.shape[1] <= _NODES:
            return self
        high, weights = self.high[0], self.weights[0]
        # A group holds few failures, and is narrow in log time, where the earliest lie far apart.
        rank = np.floor(np.cumsum(weights) * _NODES / 4)
        octave = np.floor(4 * np.log2(np.maximum(high, 1e-300)))
        first = np.flatnonzero(np.append(True, (np.diff(rank) > 0) | (np.diff(octave) > 0)))
        last = np.append(first[1:], high.size) - 1
        share = np.add.reduceat(weights, first)
        if self.low is not None:
            return replace(self, low=self.low[:, first], high=high[None, last], weights=share[None])
        mean = np.add.reduceat(weights * high, first) / share
        offset = high - np.repeat(mean, last - first + 1)
        variance, third = (np.add.reduceat(weights * offset**k, first) / share for k in (2, 3))
        lean = third / np.maximum(2 * variance, 1e-300)
        half = np.sqrt(variance + lean**2)
        upper = (1 - lean / np.maximum(half, 1e-300)) / 2
        nodes = np.clip([mean + lean - half, mean + lean + half], high[first], high[last])
        shares = share * [1 - upper, upper]
        return replace(self, high=nodes.reshape(1, -1), weights=shares.reshape(1, -1))


def bounds(model: Model) -> tuple[Floats, Floats]:
    low = np.array([0.0 if kind == "nonnegative" else -EDGE for kind in model.shape])
    return low, np.full(low.size, EDGE)


def shape_at(model: Model, points: Floats) -> list[Floats]:
    """The shape parameters at points of the search, whose scale is logarithmic far from 0."""
    shape = []
    for i, kind in enumerate(model.shape):
        x = points[..., i]
        if kind == "nonnegative":
            shape.append(np.maximum(np.expm1(x), 1e-100))
        else:
            shape.append(np.exp(x) if kind == "positive" else np.sinh(x))
    return shape


def mean_log_density(model: Model, sample: Sample, rows: Any, points: Floats) -> Floats:
    """The log-likelihood of the shape, per failure, at `points` of shape (rows, any, unknowns).

    `rows` picks the records. A sample of one record serves every row.
    """
    count, each = points.shape[:2]
    fits = max(_CELLS // max(sample.high.shape[1], 1), 1)
    if count > 1 and count * each > fits:
        parts = [slice(i, i + max(fits // each, 1)) for i in range(0, count, max(fits // each, 1))]
        return np.vstack([mean_log_density(model, sample, rows[p], points[p]) for p in parts])
    if each > max(fits, 8):
        pieces = np.array_split(points, -(-each // max(fits, 8)), axis=1)
        return np.hstack([mean_log_density(model, sample, rows, piece) for piece in pieces])
    rows = rows if len(sample.n) > 1 else slice(None)
    shape = shape_at(model, points[:, :, None])
    if sample.low is None:
        terms = model.log_rate(sample.high[rows, None], *shape)
    else:
        terms = model.log_rise(sample.low[rows, None], sample.high[rows, None], *shape)
    whole = model.log_rise(np.zeros(1), sample.end[rows, None], *shape)
    values = (terms @ sample.weights[rows, :, None] - whole)[..., 0]
    return np.where(np.isfinite(values), values, -np.inf)


@cache
def _grid(shape: tuple[str, ...]) -> Floats:
    return np.array(list(product(*(_STARTS[kind] for kind in shape))))


def maximise(model: Model, sample: Sample, start: Floats | None = None) -> Floats:
    """The most likely point for each record, climbing from `start` or from the best of a grid."""
    rows = np.arange(len(sample.n))
    if not model.shape:
        return np.empty((rows.size, 0))
    if start is None:
        grid = _grid(model.shape)
        values = mean_log_density(model, sample, rows, np.tile(grid, (rows.size, 1, 1)))
        start = grid[values.argmax(axis=1)]
    return climb(lambda r, x: mean_log_density(model, sample, r, x), start, *bounds(model))[0]


@dataclass(frozen=True)
class Curve:
    """A mean value function, or a column of them. Times are in the data's unit, and broadcast."""

    model: Model
    shape: list[Floats]
    unit: Any
    log_size: Any

    @classmethod
    def through(cls, model: Model, points: Floats, unit: Any, end: Any, n: Any) -> Self:
        """The curve of each point's shape that has m = `n` at `end`, which is in `unit`s."""
        shape = shape_at(model, points)
        with np.errstate(all="ignore"):
            return cls(model, shape, unit, np.log(n) - model.log_rise(np.zeros(()), end, *shape))

    @property
    def size(self) -> Floats:
        return np.exp(self.log_size)

    @property
    def total(self) -> Floats:
        return self.rise(0.0, np.inf)

    def log_rise(self, start: Any, stop: Any) -> Floats:
        with np.errstate(all="ignore"):
            low, high = np.divide(start, self.unit), np.divide(stop, self.unit)
            value = self.model.log_rise(low, high, *self.shape)
            if (lost := np.isnan(value) & np.isinf(high)).any():
                # A formula that is ∞/∞ at infinity: see whether it still grows on the way there.
                far, farther = (self.model.log_rise(low, x, *self.shape) for x in np.r_[1e50, 1e99])
                value = np.where(lost, np.where(farther > far + 1e-9, np.inf, farther), value)
            value = value + self.log_size
        # NaN is the difference of two tails that have both vanished.
        return np.where((high > low) & ~np.isnan(value), value, -np.inf)

    def rise(self, start: Any, stop: Any) -> Floats:
        """m(stop) − m(start), without the cancellation of subtracting one from the other."""
        with np.errstate(over="ignore"):
            return np.exp(self.log_rise(start, stop))

    def log_rate(self, t: Any) -> Floats:
        with np.errstate(all="ignore"):
            value = self.model.log_rate(np.divide(t, self.unit), *self.shape)
            return value + self.log_size - np.log(self.unit)

    def rate(self, t: Any) -> Floats:
        with np.errstate(over="ignore"):
            return np.exp(self.log_rate(t))


def refit(model: Model, sample: Sample) -> Curve:
    """Fit every row of `sample`, without checks or notes. A fit at its limit is that limit."""
    with np.errstate(all="ignore"):
        points = maximise(model, sample)
    return Curve.through(model, points[:, None], sample.unit, sample.end, sample.n)
