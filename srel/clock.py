"""What a coarse clock does to failure times: find its step, and undo its ties."""

import numpy as np
from numpy.typing import NDArray

from srel.records import Floats


def zero_runs(times: Floats) -> NDArray[np.int64]:
    """For each gap, the length of the run of zero gaps that it lies in, or 0 if it is not zero."""
    zero = np.diff(times, prepend=0.0) <= 1e-14 * times  # rounding can part two equal times
    run = np.cumsum(~zero)
    return np.bincount(run, weights=zero).astype(np.int64)[run] * zero


def infer_tick(times: Floats) -> float:
    """The step of the clock that the ties point to, in any unit. Without ties it is 0."""
    zero = zero_runs(times) > 0
    if not zero.any():
        return 0.0
    # The first gap is left out, because testing need not have begun on a tick.
    gaps = np.sort(np.diff(times)[~zero[1:]])
    if not gaps.size:
        return float(times[-1])
    piles = int(np.count_nonzero(np.diff(zero, prepend=False) & zero))
    steps = np.diff(gaps, prepend=0.0)
    finest = float(steps[steps > 1e-9 * times[-1]].min(initial=gaps[-1]))
    if piles <= 2 + 5 * times.size * finest / np.median(gaps):
        return finest
    # Too many ties for so fine a clock: dates with a clock change, say, or minutes written as
    # rounded fractions of a day. A clock leaves about as many gaps of one tick as piles of ties.
    return float(gaps[min(piles, gaps.size) // 4])


def coarse_tick(times: Floats) -> float:
    """The step of a clock whose ties are too many for a test of fit to ignore, or 0."""
    tied = np.mean(zero_runs(times) > 0) if times.size else 0.0
    telling = min(0.1, 0.4 / max(times.size, 1) ** 0.5)
    return infer_tick(times) if tied >= telling and times[-1] > times[0] else 0.0


def dither(times: Floats, tick: float, generator: np.random.Generator) -> Floats:
    """Give each failure a random place within its tick, which makes a Poisson process whole again.

    A time of 0 shows that the clock rounds down. Otherwise it is taken to round up.
    """
    within = 1 - generator.random(times.size)
    return np.sort(times + tick * within if times[0] < tick else times - tick * (1 - within))
