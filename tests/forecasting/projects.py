"""Simulated projects whose true failure rate is known. The target rate is 1 in all of them."""

from dataclasses import dataclass

import numpy as np

from srel import FailureCounts, FailureTimes

_STEPS = 20  # to an interval, for failure times


@dataclass(frozen=True)
class Project:
    """`rate(t)` at full effort, for `length`. An `interval` of None gives failure times.

    `cluster` is the variance of a count over its mean, when failures come several at a time.
    `swing` is the variance of a factor that each interval's rate is multiplied by, with mean 1.
    `effort(t)` is the share of full effort, which the record then shows with some noise.
    """

    rate: object
    length: float
    interval: float | None = None
    cluster: float = 1.0
    swing: float = 0.0
    effort: object = None

    def draw(self, random):
        step = self.interval or 1.0
        ends = step * np.arange(1, round(self.length / step) + 1)
        moments = (np.arange(ends.size * _STEPS) + 0.5).reshape(-1, _STEPS) * step / _STEPS
        means, effort = self.rate(moments) * step / _STEPS, None
        if self.effort:
            effort = self.effort(ends - step / 2) * random.uniform(0.9, 1.1, ends.size)
            means = means * effort[:, None]
        if self.swing:
            means = means * random.gamma(1 / self.swing, self.swing, (ends.size, 1))
        if self.cluster > 1:
            means = random.gamma(means / (self.cluster - 1), self.cluster - 1)
        counts = random.poisson(means)
        if self.interval:
            return FailureCounts(ends, counts.sum(axis=1), effort)
        times = np.repeat(moments, counts.ravel())
        times += random.uniform(-0.5, 0.5, times.size) * step / _STEPS
        return FailureTimes(np.sort(times), ends[-1])


def steady(rate, length, **details):
    return Project(lambda t: rate + 0 * t, length, **details)


def step(before, lasting, after, then, **details):
    """One rate for a time, `lasting`, and then another."""
    return Project(lambda t: np.where(t < lasting, before, after), lasting + then, **details)


def growth(before, lasting, after, then, **details):
    """A rate that falls exponentially for a time, `lasting`, and then stays."""

    def rate(t):
        return before * (after / before) ** np.minimum(t / lasting, 1)

    return Project(rate, lasting + then, **details)


def relapse(rate, then, **details):
    """Growth from 20 to a tenth of the target, a quiet spell, and then `rate` for `then`."""
    calm = growth(20, 20, 0.1, 20).rate
    return Project(lambda t: np.where(t < 40, calm(t), rate), 40 + then, **details)


def fading(to, start, stop):
    """Effort that falls evenly between two times, to this share of its full level."""
    return lambda t: np.interp(t, [start, stop], [1, to])
