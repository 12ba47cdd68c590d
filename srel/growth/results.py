"""A figure with its interval. Both kinds unpack to (low, high)."""

from collections.abc import Iterator
from dataclasses import dataclass


@dataclass(frozen=True, repr=False)
class Estimate:
    """An estimate and its two-sided interval. What does not exist is `math.inf`."""

    estimate: float
    low: float
    high: float
    confidence_level: float
    notes: tuple[str, ...] = ()

    def __iter__(self) -> Iterator[float]:
        return iter((self.low, self.high))

    def __repr__(self) -> str:
        return (
            f"Estimate({self.estimate:.4g}, {100 * self.confidence_level:g}% interval "
            f"{self.low:.4g} to {self.high:.4g})"
        )


@dataclass(frozen=True, repr=False)
class Forecast:
    """The failures `expected` in the next `horizon`, and an interval for the count to be seen."""

    expected: float
    low: float
    high: float
    horizon: float
    confidence_level: float
    notes: tuple[str, ...] = ()

    def __iter__(self) -> Iterator[float]:
        return iter((self.low, self.high))

    def __repr__(self) -> str:
        return (
            f"Forecast({self.expected:.4g} failures in the next {self.horizon:g}, "
            f"{100 * self.confidence_level:g}% interval {self.low} to {self.high})"
        )
