"""Bell-shaped densities and their integrals, in logarithms, accurate far into both tails.

None is normalised, and each has parameters in which its limit, a plain exponential e^(cx), lies
at 0 and not at infinity. That is what lets the fitter reach a limit, and not only drift towards it.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from srel.records import Floats


class Kernel(NamedTuple):
    log_density: Callable[..., Floats]  # (x, p, q)
    log_mass: Callable[..., Floats]  # (low, high, p, q)
    location_and_scale: Callable[..., tuple[Any, Any]]  # (p, q)


def log1mexp(x: Floats) -> Floats:
    """log(1 − e^−x)."""
    return np.log(-np.expm1(-x))


def exponential_mass(low: Floats, high: Floats, slope: Floats) -> Floats:
    """The log of the integral of e^(slope·x), for a slope of either sign."""
    size = np.maximum(np.abs(slope), 1e-100)
    return slope * np.where(slope > 0, high, low) + log1mexp(size * (high - low)) - np.log(size)


def _gumbel_density(x: Floats, growth: Floats, decay: Floats) -> Floats:
    return -decay * x - growth / decay * np.expm1(-decay * x)


def _gumbel_mass(low: Floats, high: Floats, growth: Floats, decay: Floats) -> Floats:
    log_step = np.log(growth) + exponential_mass(low, high, -decay)
    log_share = np.where(log_step < -36, log_step, log1mexp(np.exp(log_step)))
    return log_share - growth / decay * np.expm1(-decay * high) - np.log(growth)


def _logistic_density(x: Floats, growth: Floats, decay: Floats) -> Floats:
    z = (growth + decay) * x
    return z - 2 * _log_blend(z, growth, decay)


def _logistic_mass(low: Floats, high: Floats, growth: Floats, decay: Floats) -> Floats:
    both = growth + decay
    ends = _log_blend(both * low, growth, decay) + _log_blend(-both * high, decay, growth)
    return log1mexp(both * (high - low)) - np.log(both) - ends


def _log_blend(z: Floats, p: Floats, q: Floats) -> Floats:
    """log((p + q·e^z)/(p + q)), several times faster than `logaddexp`."""
    return np.log(p / (p + q) + q / (p + q) * np.exp(np.minimum(z, 500))) + np.maximum(z - 500, 0)


def _normal_mass(low: Floats, high: Floats, slope: Floats, bend: Floats) -> Floats:
    bend = np.maximum(bend, 1e-14)
    low, high = np.maximum(low, -1e100), np.minimum(high, 1e100)
    # Past the peak, mirror the interval, so that two small tails are subtracted and not two large.
    mirror = bend * (low + high) > 2 * slope
    slope = np.where(mirror, -slope, slope)

    def below(x: Floats) -> Floats:
        z = (slope - bend * x) / np.sqrt(2 * bend)
        tail = special.erfcx(np.abs(z))
        before = x * (slope - bend * x / 2) + np.log(tail)
        return np.where(z > 0, before, slope**2 / (2 * bend) + np.log(2 - tail * np.exp(-z * z)))

    large, small = below(np.where(mirror, -low, high)), below(np.where(mirror, -high, low))
    return large + log1mexp(large - small) + np.log(np.pi / (2 * bend)) / 2


def gamma_mass(low: Floats, high: Floats, k: Floats, decay: Floats) -> Floats:
    """The log of the integral of x^(k−1)·e^(−decay·x)."""
    start, stop, shape = np.broadcast_arrays(decay * low, decay * high, k)
    late = start > shape
    large = _log_gamma_tail(shape, np.where(late, start, stop), late)
    small = _log_gamma_tail(shape, np.where(late, stop, start), late)
    return large + log1mexp(large - small) + special.gammaln(k) - k * np.log(decay)


def _log_gamma_tail(k: Floats, x: Floats, upper: Any) -> Floats:
    tail = np.empty(x.shape)
    tail[upper] = special.gammaincc(k[upper], x[upper])
    tail[~upper] = special.gammainc(k[~upper], x[~upper])
    lost = (tail < 1e-290) & (x > 0) & (x < np.inf)
    np.log(tail, out=tail)
    if lost.any():  # where the tail underflows, the first term of its continued fraction serves
        k, x, upper = k[lost], x[lost], upper[lost]
        divisor = np.where(upper, x + 1 - k, k - k * x / (k + 1))
        tail[lost] = k * np.log(x) - x - special.gammaln(k) - np.log(divisor)
    return tail


NORMAL = Kernel(
    lambda x, slope, bend: x * (slope - bend / 2 * x),
    _normal_mass,
    lambda slope, bend: (slope / bend, bend**-0.5),
)
LOGISTIC = Kernel(
    _logistic_density,
    _logistic_mass,
    lambda growth, decay: (np.log(growth / decay) / (growth + decay), 1 / (growth + decay)),
)
GUMBEL_MAX = Kernel(
    _gumbel_density,
    _gumbel_mass,
    lambda growth, decay: (np.log(growth / decay) / decay, 1 / decay),
)
GUMBEL_MIN = Kernel(
    lambda x, growth, decay: _gumbel_density(-x, decay, growth),
    lambda low, high, growth, decay: _gumbel_mass(-high, -low, decay, growth),
    lambda growth, decay: (np.log(growth / decay) / growth, 1 / growth),
)
