"""The failures that a plan will find, allowing for the parameters, for chance and for scatter.

Each fit is stood for by a fixed, weighted sample of the points that the data allow (importance
sampling). Given a point, the count is negative binomial, as it is for the growth models.
"""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np
from scipy import special

from srel.covariates.likelihood import Derivatives, Likelihood, climb
from srel.growth.forecaster import tails
from srel.growth.uncertainty import Spread
from srel.records import Floats

Sample = tuple[Floats, Floats]  # points as rows, and their weights

_DRAWS = 1024
_FREEDOM = 4  # of the Student's t that proposes them: heavy tails, to leave no region unvisited
# The prior. It is flat in the square root of the exposure, so that a total with no bound is one
# possibility among others. A slope of 3 is a twentyfold hazard for one standard deviation.
_LEVEL_POWER = 0.5
_SLOPE_SD = 3.0


@cache
def _student(unknowns: int) -> Sample:
    """Fixed draws from a standard multivariate t, in opposite pairs, and their log density."""
    random = np.random.default_rng(0)
    normal = random.standard_normal((_DRAWS // 2, unknowns))
    half = normal / np.sqrt(random.chisquare(_FREEDOM, (_DRAWS // 2, 1)) / _FREEDOM)
    draws = np.vstack([half, -half])
    return draws, -(_FREEDOM + unknowns) / 2 * np.log1p((draws**2).sum(axis=1) / _FREEDOM)


def plausible(likelihood: Likelihood, start: Floats, dispersion: float) -> Sample:
    """A weighted sample of points, with each failure worth 1/`dispersion`."""
    tilt, precision = np.zeros(start.size), np.full(start.size, _SLOPE_SD**-2)
    tilt[0], precision[0] = _LEVEL_POWER, 0.002  # the latter only keeps the level finite

    def posterior(point: Floats) -> Derivatives:
        value, gradient, curvature = likelihood.derivatives(point)
        return (
            value / dispersion + tilt @ point - precision @ point**2 / 2,
            gradient / dispersion + tilt - precision * point,
            curvature / dispersion + np.diag(precision),
        )

    centre = climb(posterior, start).point
    covariance = np.linalg.inv(posterior(centre)[2])
    draws, log_density = _student(start.size)
    for _ in range(3):  # the posterior is skewed, so move the proposal to where its weight lies
        sizes, axes = np.linalg.eigh(covariance)
        points = centre + draws @ (axes * np.sqrt(np.abs(sizes))).T
        fit = likelihood.log_means(points) @ likelihood.counts / dispersion
        weights = special.softmax(fit + points @ tilt - points**2 @ precision / 2 - log_density)
        centre = weights @ points
        covariance = (covariance + (points - centre).T * weights @ (points - centre)) / 2
    return points, weights


def log_total(likelihood: Likelihood, points: Floats, planned: Floats) -> Floats:
    """The log of the failures expected in all the planned intervals, at each point."""
    ahead = likelihood.log_means(points, planned)[..., likelihood.counts.size :]
    return np.logaddexp.reduce(ahead, axis=-1)


def count_interval(
    parts: Sequence[Sample], n: int, dispersion: float, confidence_level: float
) -> tuple[float, float]:
    """An interval for the count, from samples of `log_total` whose weights add up to 1."""
    tails(confidence_level)
    logs, weights = (np.concatenate(column) for column in zip(*parts, strict=True))
    kept = weights > 1e-9
    size = n + 0.5  # ω has a gamma distribution, as a growth curve's size has
    logs = logs[kept, None] + math.log(size / n)
    spread = Spread(weights[kept] / weights[kept].sum(), logs, size / dispersion, dispersion)
    return spread.count_interval(confidence_level)
