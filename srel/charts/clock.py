"""What a coarse clock does to failure times, and how much it can explain."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from srel.records import Floats

# (starts, stops, failures) -> the chance of at least so many failures in each window, and of fewer
Tails = Callable[[Floats, Floats, Any], tuple[Floats, Floats]]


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


def dither(times: Floats, tick: float, generator: np.random.Generator) -> Floats:
    """Give each failure a random place within its tick, which makes a Poisson process whole again.

    A time of 0 shows that the clock rounds down. Otherwise it is taken to round up.
    """
    within = 1 - generator.random(times.size)
    return np.sort(times + tick * within if times[0] < tick else times - tick * (1 - within))


def most_innocent(
    tails: Tails,
    start: Floats,
    stop: Floats,
    runs: NDArray[np.int64],
    long: NDArray[np.bool_],
    order: int,
    tick: float,
) -> tuple[Floats, Floats]:
    """Each window's two tail probabilities, on the kindest reading that the clock allows.

    A short window may have been a tick longer, and a `long` one a tick shorter. A window inside a
    run of zero gaps is judged by the whole run, so that a pile-up signals even where one tick has
    room for a group.
    """
    failures, slack = np.maximum(runs, order), np.where(long & (runs == 0), -tick, tick)
    early = tails(np.maximum(start - slack, 0), stop, failures)
    late = tails(start, np.maximum(stop + slack, start), failures)
    short, few = np.maximum(early[0], late[0]), np.maximum(early[1], late[1])

    # If the gaps were rounded one by one, and not the times, runs of zeros are geometric, and so
    # longer. Each zero's chance is capped: nobody logs gaps by a clock that would lose most.
    tied = runs > 0
    per_tick = -np.log(np.maximum(tails(start[tied], start[tied] + tick, 1)[1], 1e-300))
    zero, run = np.minimum(per_tick / (1 + per_tick), 0.6), runs[tied]
    short[tied] = np.maximum(short[tied], zero**run * (1 + run * (1 - zero)))

    short, few = np.minimum(short, 0.5), np.minimum(few, 0.5)
    return np.where(slack > 0, short, 1 - few), np.where(slack > 0, 1 - short, few)
