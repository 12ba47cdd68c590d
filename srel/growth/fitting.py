"""Fit one model to one record, and say when it has no maximum of its own."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from srel.errors import DataError
from srel.growth.likelihood import EDGE, Curve, Sample, maximise, mean_log_density
from srel.growth.models import Model, find
from srel.records import FailureCounts, Failures, FailureTimes, Floats

_TIE = 1e-6  # a lead in log-likelihood this small over a simpler model is no lead


@dataclass(frozen=True, repr=False, eq=False)
class Fit:
    """A growth model at its maximum likelihood."""

    model: str
    data: Failures
    log_likelihood: float
    _family: Model = field(compare=False)
    _point: Floats
    _sample: Sample
    _limits: tuple["Fit", ...]
    _limit: "Fit | None"

    @property
    def at_limit(self) -> str | None:
        return self._limit.model if self._limit else None

    @cached_property
    def _curve(self) -> Curve:
        if self._limit:
            return self._limit._curve
        unit, end = self._sample.unit[0, 0], self._sample.end[0, 0]
        return Curve.through(self._family, self._point, unit, end, self.data.n)

    @property
    def parameters(self) -> dict[str, float]:
        curve = self._curve
        with np.errstate(all="ignore"):
            return {k: float(v) for k, v in curve.model.parameters(curve, *curve.shape).items()}

    @property
    def total_faults(self) -> float:
        return float(self._curve.total)

    @property
    def aic(self) -> float:
        return 2 * (1 + len(self._family.shape)) - 2 * self.log_likelihood

    def mean(self, t: ArrayLike) -> Any:
        return self._curve.rise(0.0, np.asarray(t, dtype=float))[()]

    def rise(self, start: ArrayLike, stop: ArrayLike) -> Any:
        return self._curve.rise(np.asarray(start, dtype=float), np.asarray(stop, dtype=float))[()]

    def intensity(self, t: ArrayLike) -> Any:
        return self._curve.rate(np.asarray(t, dtype=float))[()]


def require_failures(data: object) -> Failures:
    """Return `data` if it is a record of failures over some length of testing."""
    if not isinstance(data, FailureTimes | FailureCounts):
        raise DataError(
            f"Growth models need a FailureTimes or FailureCounts record, not a "
            f"{type(data).__name__}. Make one with srel.read(path) or srel.FailureTimes(times)."
        )
    if data.end == 0:
        raise DataError("The record ends at time 0. Give `end`, the total time on test.")
    return data


class Fitter:
    """Fits models to one record, each once, since many share a limit."""

    def __init__(self, data: Failures) -> None:
        self.data = require_failures(data)
        self.sample = Sample.of(data)
        self.condensed = self.sample.condensed()
        self.fits: dict[Model, Fit] = {}
        n = data.n
        self.constant = float(special.xlogy(n, n)) - n
        if isinstance(data, FailureTimes):
            self.constant -= n * math.log(self.sample.unit[0, 0])
        else:
            self.constant -= float(special.gammaln(data.counts + 1).sum())

    def fit(self, model: Model) -> Fit:
        if model not in self.fits:
            with np.errstate(all="ignore"):
                self.fits[model] = self._fit(model)
        return self.fits[model]

    def _fit(self, model: Model) -> Fit:
        self._require_enough(model)
        point = maximise(model, self.condensed)
        if self.condensed is not self.sample:
            point = maximise(model, self.sample, point)
        density = mean_log_density(model, self.sample, np.arange(1), point[None])[0, 0]
        best = self.constant + self.data.n * float(density)
        if not math.isfinite(best) or (np.abs(point) > EDGE - 1).any():
            raise DataError(
                f"The {model.name} model has no best fit to these data: its likelihood keeps "
                "rising as it crowds the failures into one instant. Choose another model."
            )
        limits = tuple(self.fit(limit) for limit in model.limits)
        top = max([best, *(limit.log_likelihood for limit in limits)])
        reached = next((each for each in limits if each.log_likelihood >= top - _TIE), None)
        limit = reached and (reached._limit or reached)
        best = limit.log_likelihood if limit else best
        return Fit(model.name, self.data, best, model, point[0], self.condensed, limits, limit)

    def _require_enough(self, model: Model) -> None:
        times = isinstance(self.data, FailureTimes)
        high, needed = self.sample.high[0], 1 + len(model.shape)
        distinct = np.count_nonzero(high[1:] != high[:-1]) + bool(high.size)
        if model.shape and distinct < needed:
            where = "at {} or more different times" if times else "in {} or more intervals"
            raise DataError(
                f"Too few failures: the {model.name} model has {needed} parameters, and needs "
                f"failures {where.format(needed)}; these data have {distinct}. "
                "Test for longer, or choose a simpler model."
            )
        typical = [np.array([0.7])] * len(model.shape)
        if times and distinct and high[0] == 0:
            if not np.isfinite(model.log_rate(np.zeros(1), *typical)).all():
                raise DataError(
                    f"Failure 1 is at time zero, where the {model.name} model's failure rate is "
                    "zero or infinite. Count time from the start of testing, not from the first "
                    "failure, or choose another model."
                )


def fit(data: Failures, model: str | Model) -> Fit:
    """Fit a growth model by maximum likelihood. No starting values are needed."""
    return Fitter(data).fit(find(model))
