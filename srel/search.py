"""Where a condition turns true: the one bisection behind every bound, quantile and plan."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np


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
