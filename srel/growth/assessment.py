"""All that the combined growth curves say of a record: its trend, and the faults that remain."""

from dataclasses import dataclass

from srel.growth.comparison import Comparison
from srel.growth.goodness import GoodnessOfFit, goodness_of_fit
from srel.growth.trend import Trend, laplace, more_frequent
from srel.records import FailureCounts, Failures, FailureTimes
from srel.records.cuts import since
from srel.results import Estimate
from srel.wording import rounded

FAR = 3  # times the testing so far: a longer wait is not offered as a plan


@dataclass(frozen=True)
class Assessment:
    """`recent_trend` is that of the second half, and `goodness` that of the best curve.

    `remaining` is None if the only curve that could be fitted is one that the data rule out.
    """

    comparison: Comparison
    trend: Trend
    recent_trend: Trend
    rising: bool
    goodness: GoodnessOfFit
    remaining: Estimate | None


def assess(comparison: Comparison, level: float, runs: int) -> Assessment:
    data, scatter = comparison.data, comparison.dispersion
    half = _second_half(data)
    trend, recent = (laplace(x, confidence_level=level, dispersion=scatter) for x in (data, half))
    rising = recent.verdict != "improving" and any(
        each.verdict == "worsening" and more_frequent(each.data, confidence_level=level)
        for each in (trend, recent)
    )
    remaining = comparison.confidence_interval("remaining_faults", level)
    goodness = goodness_of_fit(comparison.best, runs=runs)
    return Assessment(
        comparison, trend, recent, rising, goodness, None if _is_crowded(data) else remaining
    )


def default_horizon(data: Failures) -> float:
    """A quarter as long again as the testing so far."""
    quarter = rounded(data.end / 4)
    return float(round(quarter)) if quarter > 1 else quarter


def _is_crowded(data: Failures) -> bool:
    """Whether one moment holds every failure, though a constant rate is ruled out."""
    moments = data.ends[data.counts > 0] if isinstance(data, FailureCounts) else data.times
    return laplace(data).verdict != "no trend" and moments[0] == moments[-1]


def _second_half(data: Failures) -> Failures:
    if isinstance(data, FailureTimes):
        return since(data, data.end / 2)
    earlier = data.ends[data.ends <= data.end / 2]
    return since(data, float(earlier[-1]) if earlier.size else 0)
