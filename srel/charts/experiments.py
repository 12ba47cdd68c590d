"""Simulated failure processes, healthy or with a planted change, for measuring the charts."""

import numpy as np

from srel.errors import DataError, require_positive, require_probability, require_whole
from srel.montecarlo import Seed, generator
from srel.records import FailureTimes

_DAYS = 100.0


def healthy(
    failures: int, *, shape: float | None = 1.0, found: float = 0.9, rng: Seed = 0
) -> FailureTimes:
    """100 simulated days of a Poisson process in which `failures` are expected.

    Its mean value function is Weibull with this `shape` (1 is exponential, 2 is Rayleigh), and the
    days find a share `found` of all faults. With `shape=None` the rate is constant.
    """
    random = generator(rng)
    times = np.sort(1 - random.random(random.poisson(require_whole("failures", failures))))
    if shape is not None:
        found = require_probability("found", found)
        times = (np.log1p(-found * times) / np.log1p(-found)) ** (
            1 / require_positive("shape", shape)
        )
    return FailureTimes(_DAYS * times, _DAYS, unit="days", notes=["Simulated data."])


def with_burst(
    data: FailureTimes, *, first: int, gaps: int = 20, factor: float = 10.0
) -> FailureTimes:
    """`data` with so many `gaps`, from number `first` on, made `factor` times shorter."""
    first, gaps = require_whole("first", first), require_whole("gaps", gaps)
    if first + gaps - 1 > data.n:
        raise DataError(
            f"The burst would end at failure {first + gaps - 1}, but there are {data.n}. "
            "Start it earlier, or make it shorter."
        )
    changed = data.gaps
    changed[first - 1 : first - 1 + gaps] /= require_positive("factor", factor)
    times = changed.cumsum()
    end = times[-1] + (data.end - data.times[-1])
    return FailureTimes(times, end, unit=data.unit, notes=[*data.notes, "A burst is planted."])
