"""The four baseline hazards: a fault's chance hᵢ of being found in interval i, with no covariate.

The model only ever needs the exposure −log(1 − hᵢ). Its logarithm is written here as an intercept
plus a `shape`, so that all four hazards are one regression with different fixed terms.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from srel.errors import DataError
from srel.records import Floats


@dataclass(frozen=True)
class Hazard:
    """log(−log(1 − hᵢ)) = intercept + shape(i, intercept), plus p2·log i if it `has_power`."""

    formula: str
    shape: Callable[[Floats, Floats], Floats]
    p1: Callable[[Floats], Floats]  # of the intercept
    has_power: bool = False
    bends: bool = False  # whether the shape depends on the intercept


def _level(i: Floats, intercept: Floats) -> Floats:
    return np.zeros_like(i)


def _late_exposure(intercept: Floats) -> Floats:
    """The negative binomial's −log(1 − p1), chosen so that its shape settles at both extremes."""
    return np.exp(intercept / 2) + np.exp(intercept)


def _negative_binomial(i: Floats, intercept: Floats) -> Floats:
    settled = np.clip(intercept, -80, 80)
    late = _late_exposure(settled)
    p1 = -np.expm1(-late)
    # hᵢ/(1 − hᵢ) = i·p1²/((1 − p1)(1 + i·p1)), which loses no digits near p1 = 0 or p1 = 1.
    log_odds = np.log(i * p1**2 / (1 + i * p1)) + late
    return np.log(np.logaddexp(0, log_odds)) - settled


HAZARDS = {
    "geometric": Hazard("p1", _level, lambda c: -np.expm1(-np.exp(c))),
    "negative_binomial": Hazard(
        "i·p1²/(1 + p1·(i − 1))",
        _negative_binomial,
        lambda c: -np.expm1(-_late_exposure(c)),
        bends=True,
    ),
    "discrete_weibull_2": Hazard(
        "1 − p1^(2i − 1)", lambda i, _: np.log(2 * i - 1), lambda c: np.exp(-np.exp(c))
    ),
    "discrete_weibull": Hazard("1 − exp(−p1·i^p2)", _level, np.exp, has_power=True),
}


def find(name: str) -> Hazard:
    """The hazard of that name."""
    if not isinstance(name, str) or name not in HAZARDS:
        raise DataError(f"hazard is {name!r}. Choose from {', '.join(HAZARDS)}.")
    return HAZARDS[name]
