"""All that the combined growth curves say of a release: the trend, the future and the wait."""

import math
from dataclasses import dataclass

from srel.errors import DataError
from srel.growth.acceptance import Demonstration, demonstration
from srel.growth.comparison import Comparison
from srel.growth.trend import Trend, laplace
from srel.records import FailureCounts, Failures, FailureTimes
from srel.records.cuts import since
from srel.results import Estimate
from srel.wording import (
    rounded,
)

FAR = 3  # times the testing so far: a longer wait is not offered as a plan


@dataclass(frozen=True)
class Trends:
    """The trend of a whole record and of its second half."""

    whole: Trend
    recent: Trend

    @classmethod
    def of(cls, comparison: Comparison, level: float) -> "Trends":
        data, scatter = comparison.data, comparison.dispersion
        parts = (data, _second_half(data))
        return cls(*(laplace(part, confidence_level=level, dispersion=scatter) for part in parts))

    def show(self, direction: str) -> bool:
        """Whether either is "improving", or "worsening", and the recent one is not the opposite."""
        recent = self.recent.verdict
        return recent == direction or (recent == "no trend" and self.whole.verdict == direction)


def verdict(wait: Estimate, trends: Trends) -> str:
    """What follows from the further testing that a goal for the failure rate needs."""
    if wait.high == 0:
        return "ship"
    bounded = math.isfinite(wait.high) or (trends.show("improving") and wait.low > 0)
    if bounded and 0 < wait.estimate <= FAR * trends.whole.data.end:
        return "test longer"
    return "do not ship" if wait.low > 0 else "cannot tell"


def crowded_at(data: Failures) -> float | None:
    """The one moment that holds every failure, if no curve fits and a constant rate does not."""
    moments = data.ends[data.counts > 0] if isinstance(data, FailureCounts) else data.times
    changed = laplace(data).verdict != "no trend"
    return float(moments[-1]) if changed and moments[0] == moments[-1] else None


def default_horizon(data: Failures) -> float:
    """A quarter as long again as the testing so far."""
    quarter = rounded(data.end / 4)
    return float(round(quarter)) if quarter > 1 else quarter


def demonstrate(
    data: Failures, target_rate: float | None, frozen_from: str | None
) -> Demonstration | None:
    """Musa's test on the record since the code was frozen, if it was."""
    if frozen_from is None:
        return None
    if target_rate is None:
        raise DataError("frozen_from asks for a demonstration of a target. Set target_rate too.")
    return demonstration(since(data, frozen_from), target_rate)


def cheapest_release(
    comparison: Comparison, level: float, test: float | None, field: float | None, fix: float
) -> Estimate | None:
    if test is None and field is None and not fix:
        return None
    if test is None or field is None:
        raise DataError(
            "The cheapest release needs two costs. Give both test_cost (for each unit of time on "
            "test) and field_cost (for each failure in the field)."
        )
    return comparison.cheapest_release(
        test_cost=test, field_cost=field, fix_cost=fix, confidence_level=level
    )


def _second_half(data: Failures) -> Failures:
    if isinstance(data, FailureTimes):
        return since(data, data.end / 2)
    earlier = data.ends[data.ends <= data.end / 2]
    return since(data, float(earlier[-1]) if earlier.size else 0)
