"""Simulated failure processes, written from their formulas and without srel's model table."""

import numpy as np
from scipy import special

from srel import FailureCounts, FailureTimes


def _truncated(law, mu, sigma):
    return lambda t: law((t - mu) / sigma) - law(-mu / sigma)


def _gumbel_min(z):
    return -np.expm1(-np.exp(z))


def _gumbel_max(z):
    return np.exp(-np.exp(-z))


def _in_log_time(law, median, sigma):
    return lambda t: law(np.log(np.maximum(t, 1e-100) / median) / sigma)


# One mean value function of each family, up to its size, for a test that ends at time 1.
SHAPES = {
    "constant": lambda t: t,
    "exponential": lambda t: -np.expm1(-1.8 * t),
    "musa_okumoto": lambda t: np.log1p(8 * t),
    "power_law": lambda t: t**0.6,
    "log_linear": lambda t: np.expm1(0.5 * t),
    "delayed_s": lambda t: special.gammainc(2, 3.5 * t),
    "rayleigh": lambda t: -np.expm1(-((1.4 * t) ** 2)),
    "gamma": lambda t: special.gammainc(1.6, 2.8 * t),
    "pareto": lambda t: 1 - (1 + 3 * t) ** -0.8,
    "weibull": _in_log_time(_gumbel_min, 0.6, 0.75),
    "lognormal": _in_log_time(special.ndtr, 0.5, 1.0),
    "loglogistic": _in_log_time(special.expit, 0.5, 0.6),
    "frechet": _in_log_time(_gumbel_max, 0.4, 1.0),
    "truncated_gumbel_min": _truncated(_gumbel_min, 0.4, 0.6),
    "truncated_normal": _truncated(special.ndtr, 0.3, 0.5),
    "inflection_s": _truncated(special.expit, 0.35, 0.28),
    "gompertz": _truncated(_gumbel_max, 0.25, 0.35),
}
DISTURBANCES = ("none", "bursts", "uneven effort", "drift", "jump")


def poisson_times(mean, size, rng, end=1.0):
    """Failure times up to `end` of the process size·mean(t)/mean(1), by bisection."""
    levels = np.sort(rng.random(rng.poisson(size * mean(end) / mean(1.0)))) * mean(end)
    low, high = np.zeros(levels.size), np.full(levels.size, end)
    for _ in range(45):
        middle = (low + high) / 2
        under = mean(middle) < levels
        low, high = np.where(under, middle, low), np.where(under, high, middle)
    return high


def record(times, intervals=None):
    """The failures up to time 1, as times or as counts in equal intervals."""
    times = times[times <= 1]
    if intervals is None:
        return FailureTimes(times, 1.0)
    edges = np.linspace(0, 1, intervals + 1)
    return FailureCounts(edges[1:], np.histogram(times, edges)[0])


def disturbed_times(mean, size, disturbance, rng, end=1.5):
    """Failure times up to `end` of a process that departs from its model as real tests do."""
    if disturbance == "bursts":  # one cause shows itself twice on average, in quick succession
        causes = poisson_times(mean, size / 2, rng, end)
        times = np.repeat(causes, rng.geometric(0.5, causes.size))
        times = np.sort(times + rng.exponential(0.003, times.size))
        return times[times <= end]
    cells = 300
    log_factor = {
        "none": np.zeros(cells),
        "uneven effort": np.repeat(rng.normal(0, 0.5, 20), cells // 20),
        "drift": np.cumsum(rng.normal(0, 0.8 / np.sqrt(cells), cells)),
        "jump": rng.normal(0, 0.8) * (np.arange(cells) > rng.integers(cells)),
    }[disturbance]
    factor = np.exp(log_factor)
    factor /= factor[: int(cells / end)].mean()
    times = poisson_times(mean, size * factor.max(), rng, end)
    cell = np.minimum(times / end * cells, cells - 1).astype(int)
    return times[rng.random(times.size) < factor[cell] / factor.max()]
