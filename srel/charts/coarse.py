"""How much of an unusual point a coarse clock can explain."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from srel.records import Floats

# (starts, stops, failures) -> the chance of at least so many failures in each window, and of fewer
Tails = Callable[[Floats, Floats, Any], tuple[Floats, Floats]]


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
