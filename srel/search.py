"""The searches behind every bound, quantile and plan: by halving, or by slope if it is known."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from srel.records import Floats

Equations = Callable[[NDArray[np.intp], Floats], tuple[Floats, Floats]]


def bisect(holds: Callable[[Any], Any], low: Any, high: Any, steps: int | None = None) -> Any:
    """The least point above `low` at which `holds`, or `high` if there is none before it.

    `holds` must stay true once it is. The ends may be arrays, for many searches at once. With
    `steps`, the range is halved so many times. Without, the search is over whole numbers.
    """
    done = 0
    while np.any(high - low > 1) if steps is None else done < steps:
        middle = (low + 1 + high) // 2 if steps is None else (low + high) / 2
        beyond = holds(middle)
        if np.ndim(beyond):
            low, high = np.where(beyond, low, middle), np.where(beyond, middle, high)
        else:
            low, high = (low, middle) if beyond else (middle, high)
        done += 1
    return high


def first_whole(holds: Callable[[int], Any], least: int = 0, most: float = math.inf) -> Any:
    """The first whole number from `least` on at which `holds`; `math.inf` if it is past `most`."""
    low, high = least - 1, least
    while not holds(high):
        if high > most:
            return math.inf
        low, high = high, high + 4 * (high - low)
    return bisect(holds, low, high)


def falling_roots(
    equations: Equations, start: Floats, low: ArrayLike, high: ArrayLike, tolerance: float = 1e-7
) -> Floats:
    """For each equation, the point in [low, high] where it falls from positive to negative.

    `equations(which, x)` returns the values and slopes of the equations numbered `which`.
    One that is positive throughout gives exactly `high`, and one that is negative gives `low`.
    The search ends with a Newton step below `tolerance`, so the error is about its square.
    This is Newton's method with a safety bracket. scipy's elementwise solvers take no
    derivatives, and need about three times the evaluations.
    """
    left, right = np.full(start.size, low, float), np.full(start.size, high, float)
    answer = np.minimum(np.maximum(start, left), right)
    which, x = np.arange(start.size), answer.copy()
    left_tried, right_tried = np.zeros((2, start.size), bool)
    for attempt in range(200):
        if not which.size:
            break
        value, slope = equations(which, x)
        below = value > 0
        left, right = np.where(below, x, left), np.where(below, right, x)
        left_tried, right_tried = left_tried | below, right_tried | ~below
        # The floor on the slope limits the step, and sends it the right way on a rising stretch.
        reach = 2.0 + attempt
        step = value / np.maximum(-slope, np.abs(value) / reach + 1e-300)
        ahead = np.minimum(np.maximum(x + step, left), right)
        small = np.abs(step) <= tolerance
        known = left_tried & right_tried
        halve = known & ~small & ((ahead == left) | (ahead == right) | (attempt > 20))
        answer[which] = x = np.where(halve, (left + right) / 2, ahead)
        going = ~small & (right - left > 1e-13)
        if not going.all():
            which, x, left, right = which[going], x[going], left[going], right[going]
            left_tried, right_tried = left_tried[going], right_tried[going]
    return answer
