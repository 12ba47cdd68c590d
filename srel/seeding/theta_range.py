"""How the answer moves with θ, and the interval that allows for a whole range of it."""

import math
from dataclasses import dataclass

import numpy as np

from srel.errors import DataError, require_whole
from srel.records import Floats, SeedingLog
from srel.seeding.batch import normal_quantile
from srel.seeding.likelihood import Likelihood, require_theta
from srel.seeding.logs import History, Logs, blocks
from srel.seeding.maxima import KnownTheta


@dataclass(frozen=True, repr=False, eq=False)
class Sensitivity:
    """The optimal estimate `faults`, and its likelihood interval `low` to `high`, at each θ."""

    theta: Floats
    faults: Floats
    low: Floats
    high: Floats
    confidence_level: float
    notes: tuple[str, ...]

    @property
    def interval(self) -> tuple[float, float]:
        """From the lowest end to the highest. It holds its level if the true θ is in the range."""
        return float(self.low.min()), float(self.high.max())

    def __repr__(self) -> str:
        low, high = self.interval
        return (
            f"Sensitivity({low:.1f} to {high:.1f} faults at {100 * self.confidence_level:g}%, "
            f"for theta from {self.theta[0]:g} to {self.theta[-1]:g})"
        )


def require_range(least: float, most: float) -> tuple[float, float]:
    """Return the ends of a range of θ, if both are usable and in order."""
    least, most = require_theta(least, "The least theta"), require_theta(most, "The greatest theta")
    if least > most:
        raise DataError(f"The range of θ runs from {least:g} down to {most:g}. Swap its ends.")
    return least, most


def sensitivity(
    log: SeedingLog,
    theta_range: tuple[float, float] = (0.5, 2.0),
    *,
    points: int = 25,
    confidence_level: float = 0.95,
) -> Sensitivity:
    """Estimate the real faults at `points` values of θ, in equal ratios across `theta_range`."""
    try:
        least, most = theta_range
    except (TypeError, ValueError):
        raise DataError(
            f"theta_range is {theta_range!r}. Give the least and the greatest θ, such as (0.5, 2)."
        ) from None
    least, most = require_range(least, most)
    thetas = np.geomspace(least, most, require_whole("points", points, least=2))
    drop, parts = normal_quantile(confidence_level) ** 2 / 2, []
    for rows, block in blocks(Logs.of([log] * thetas.size)):
        fit = KnownTheta(Likelihood(History(block)), thetas[rows])
        parts.append([fit.faults, *fit.interval(drop)])
    faults, low, high = np.concatenate(parts, axis=1)
    notes = ["No seeded fault has been found yet, so no θ gives a finite estimate or upper bound."]
    return Sensitivity(
        thetas, faults, low, high, confidence_level, tuple(notes * math.isinf(faults[0]))
    )
