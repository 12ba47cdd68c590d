"""Seeding logs with a known truth, made by calling some measured faults real and others seeded."""

import math

import numpy as np
from numpy.typing import ArrayLike

from srel.errors import DataError, require_probability, require_whole
from srel.montecarlo import Seed, generator
from srel.records import SeedingLog


def split(
    times: ArrayLike,
    can_seed: ArrayLike,
    *,
    faults: int = 400,
    seeded: int = 100,
    share: float = 0.8,
    rng: Seed = None,
) -> SeedingLog:
    """Draw the real faults, then the seeded ones, and log them until `share` of those are found.

    `times` holds the time at which each fault first fails, or inf if it never does. Any fault
    that fails can be real; the seeded ones come from the others that `can_seed` marks. If too few
    of them ever fail, testing runs to the end.
    """
    faults, seeded = require_whole("faults", faults), require_whole("seeded", seeded)
    clock, free = np.asarray(times, float), np.array(can_seed)
    if free.dtype != bool or free.ndim != 1 or free.shape != clock.shape:
        raise DataError(f"Give can_seed as one True or False for each of the {clock.size} times.")
    draw, failing = generator(rng), np.flatnonzero(np.isfinite(clock))
    real = draw.permutation(failing)[:faults]
    free[real] = False
    if real.size < faults or free.sum() < seeded:
        raise DataError(
            f"There are {real.size} faults to call real and then {free.sum()} to seed, but "
            f"{faults} and {seeded} are needed. Ask for fewer, or let more be seeded."
        )
    chosen = clock[np.r_[draw.choice(np.flatnonzero(free), seeded, replace=False), real]]
    last = max(math.ceil(require_probability("share", share) * seeded - 1e-9), 1)
    seen = np.isfinite(chosen) & (chosen <= np.sort(chosen[:seeded])[last - 1])
    return SeedingLog((np.arange(chosen.size) < seeded)[seen], seeded, times=chosen[seen])
