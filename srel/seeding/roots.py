"""Newton's method with a safety bracket, on many equations at once.

scipy's elementwise solvers take no derivatives, and need about three times the evaluations.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from srel.records import Floats
from srel.seeding.logs import Integers

Equations = Callable[[Integers, Floats], tuple[Floats, Floats]]


def falling_roots(
    equations: Equations, start: Floats, low: ArrayLike, high: ArrayLike, tolerance: float = 1e-7
) -> Floats:
    """For each equation, the point in [low, high] where it falls from positive to negative.

    `equations(which, x)` returns the values and slopes of the equations numbered `which`.
    One that is positive throughout gives exactly `high`, and one that is negative gives `low`.
    The search ends with a Newton step below `tolerance`, so the error is about its square.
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
