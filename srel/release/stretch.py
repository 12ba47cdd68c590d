"""What the latest stretch of testing says of the target by itself, whatever came before it."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from srel.forecasting.model import negative_binomial
from srel.records import FailureCounts, Failures, FailureTimes, Floats
from srel.records.cuts import since
from srel.release.check import Check, Verdict
from srel.wording import count, number, plain_duration

_EXPECTED = 10  # failures in the latest stretch, at the target rate and a confidence of 95%
_BURSTS = 3  # the variance of a count over its mean that is allowed for
_SLACK = 1e-9


@dataclass(frozen=True)
class Stretch:
    """The `failures` from `start` to the end of `data`."""

    data: Failures
    start: float
    failures: int

    @property
    def length(self) -> float:
        return self.data.end - self.start

    def bears_out(self, target_rate: float, level: float) -> bool:
        """Whether so few failures rule out a rate as high as the target.

        Poisson's exact test must say so. Bursts make lulls likelier than that test allows, so one
        that allows for them must say so too, of this stretch or of one twice as long.
        """
        if special.pdtr(self.failures, target_rate * self.length) > 1 - level:
            return False
        longer = last(self.data, 2 * _least_length(target_rate, level))
        as_few = min(part._as_few_in_bursts(target_rate) for part in (self, longer))
        return not self.failures or as_few <= 1 - level

    def _as_few_in_bursts(self, rate: float) -> float:
        expected = rate * self.length
        return negative_binomial(expected, expected / (_BURSTS - 1))(self.failures)

    def record(self) -> Failures:
        """The stretch as a record of its own."""
        data = self.data
        if self.start and isinstance(data, FailureCounts):  # it may start inside an empty interval
            data = FailureCounts(
                np.append(self.start, data.ends[data.ends > self.start]),
                np.append(data.n - self.failures, data.counts[data.ends > self.start]),
                unit=data.unit,
                origin=data.origin,
            )
        return since(data, self.start)

    def __str__(self) -> str:
        failures = count(self.failures, "failure") if self.failures else "no failure"
        return f"The last {plain_duration(self.length, self.data)} had {failures}"


def _starts(data: Failures) -> tuple[Floats, Floats]:
    """Every failure time or start of an interval before the end, and the failures after each."""
    if isinstance(data, FailureTimes):
        starts = data.times[data.times < data.end * (1 - _SLACK)]
        later = data.n - np.searchsorted(data.times, starts, side="right")
        return np.append(0, starts), np.append(data.n, later)
    return np.append(0, data.ends[:-1]), np.cumsum(data.counts[::-1])[::-1].astype(float)


def last(data: Failures, length: float) -> Stretch:
    """The last `length` of the record, or all of it. An interval with failures is taken whole."""
    starts, later = _starts(data)
    start = min(max(data.end - length, 0.0), data.end * (1 - 2 * _SLACK))
    i = int(np.searchsorted(starts, start + _SLACK * data.end, side="right")) - 1 if start else 0
    if start < starts[i] or (isinstance(data, FailureCounts) and data.counts[i]):
        start = float(starts[i])
    return Stretch(data, start, int(later[i]))


def _least_length(target_rate: float, level: float) -> float:
    return _EXPECTED * max(1, math.log(1 - level) / math.log(0.05)) / target_rate


def latest(data: Failures, target_rate: float, level: float) -> Stretch:
    """Long enough to expect ten failures at the target rate, or more for a higher confidence."""
    return last(data, _least_length(target_rate, level))


def check_stretch(stretch: Stretch, target_rate: float, level: float, if_over: Verdict) -> Check:
    """The stretch must bear the target out, and no last part of it may contradict the target."""

    def said(part: Stretch) -> str:
        expected = number(target_rate * part.length, 2)
        return f"{part}, where the target rate would give {expected}"

    starts, later = _starts(stretch.data)
    within = starts > stretch.start
    starts, later = (
        np.append(stretch.start, starts[within]),
        np.append(stretch.failures, later[within]),
    )
    expected = target_rate * (stretch.data.end - starts)
    as_many = np.where(later > 0, special.gammainc(np.maximum(later, 1), expected), 1)
    worst, name = int(as_many.argmin()), "latest stretch"
    if as_many[worst] <= 0.05:
        part = Stretch(stretch.data, float(starts[worst]), int(later[worst]))
        return Check(name, False, f"{said(part)}, which contradicts the target.", if_over)
    if stretch.bears_out(target_rate, level):
        return Check(name, True, f"{said(stretch)}.", "test longer")
    reason = f"{said(stretch)}, which is not enough to show that the rate is lower."
    return Check(name, False, reason, "test longer")
