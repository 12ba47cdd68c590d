"""A figure with its interval. Both kinds unpack to (low, high)."""

from collections.abc import Iterator
from dataclasses import dataclass, field


@dataclass(frozen=True, repr=False)
class _Interval:
    low: float
    high: float
    confidence_level: float
    notes: tuple[str, ...] = field(compare=False)

    def __iter__(self) -> Iterator[float]:
        return iter((self.low, self.high))

    def _span(self, spec: str) -> str:
        return f"{100 * self.confidence_level:g}% interval {self.low:{spec}} to {self.high:{spec}}"


@dataclass(frozen=True, repr=False)
class Estimate(_Interval):
    """An estimate and its two-sided interval. What does not exist is `math.inf`."""

    estimate: float

    def __repr__(self) -> str:
        return f"Estimate({self.estimate:.4g}, {self._span('.4g')})"


@dataclass(frozen=True, repr=False)
class Forecast(_Interval):
    """The failures `expected` in the next `horizon`, and an interval for the count to be seen."""

    expected: float
    horizon: float

    def __repr__(self) -> str:
        ahead = f"{self.expected:.4g} failures in the next {self.horizon:g}"
        return f"Forecast({ahead}, {self._span('')})"
