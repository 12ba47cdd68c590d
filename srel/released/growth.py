"""Chapter 6's released displays that today's notebook has no use for."""

import math

from srel import growth
from srel.answers import Answer
from srel.answers.release import of_comparison
from srel.errors import DataError
from srel.growth import Comparison
from srel.markup import Text, table, text
from srel.records import Defects, Failures
from srel.show import Picture, plot
from srel.wording import duration, percent, plain_wait, rate, rounded
from srel.workbook.report import Report


def answer(
    comparison: Comparison,
    *,
    whole: Failures | None = None,
    target_rate: float | None = None,
    horizon: float | None = None,
    test_cost: float | None = None,
    field_cost: float | None = None,
    fix_cost: float = 0.0,
    frozen_from: str | None = None,
    confidence_level: float = 0.95,
    runs: int = 199,
) -> Answer:
    record = whole or comparison.data
    read = Report._last_read  # so that an old copy of the notebook sees open blockers too
    return of_comparison(
        read if isinstance(read, Defects) and read.failures is record else record,
        comparison,
        target_rate=target_rate,
        horizon=horizon or None,
        test_cost=test_cost,
        field_cost=field_cost,
        fix_cost=fix_cost,
        replications=runs,
        fit_from=record.end - comparison.data.end or None,
        frozen_from=frozen_from,
        confidence_level=confidence_level,
    )


def trend(
    data: Failures, *, confidence_level: float = 0.95, dispersion: float = 1.0
) -> Picture | None:
    return plot(growth.laplace(data, confidence_level=confidence_level, dispersion=dispersion))


def targets(comparison: Comparison, *, confidence_level: float = 0.95) -> Text:
    """The further testing that would cut the present failure rate by some simple factors."""
    data, now = comparison.data, comparison.failure_rate
    if not 1e-3 < now * data.end < math.inf:
        return text("The failure rate is too close to 0, or too uncertain, to plan a cut in it.")
    rows = []
    for name, factor in (("a half", 2), ("a fifth", 5), ("a tenth", 10)):
        wait = comparison.time_to_target(now / factor, confidence_level=confidence_level)
        rows.append(
            {
                "Cut the rate to": name,
                "target_rate": rounded(now / factor),
                "Further testing": _wait_in_words(wait.estimate, data),
                "At least": _wait_in_words(wait.low, data),
                "At most": _wait_in_words(wait.high, data) if wait.high < math.inf else "no limit",
            }
        )
    level = percent(confidence_level, 6)
    return table(rows, caption=f"What more testing would buy, with {level} intervals.")


def acceptance(
    data: Failures, target_rate: float | None, frozen_from: str | None
) -> Picture | Text | None:
    """The demonstration chart since the code was frozen, or how to get one."""
    if frozen_from is not None:
        if target_rate is None:
            raise DataError(
                "frozen_from asks for a demonstration of a target. Set target_rate too."
            )
        return plot(growth.demonstration(growth.since(data, frozen_from), target_rate))
    if target_rate is None:
        return text("To draw the chart, set target_rate and frozen_from.")
    chart = growth.demonstration(data, target_rate)
    clean, each = chart.accept_time(0), chart.accept_time(1) - chart.accept_time(0)
    return text(
        f"For a target of {rate(target_rate, data)}, a frozen program would be accepted after "
        f"{_wait_in_words(clean, data)} with no failure, and each failure would add "
        f"{_wait_in_words(each, data)}. To draw the chart, set frozen_from."
    )


def _wait_in_words(wait: float, data: Failures) -> str:
    """A further time on test, which may be none, or never enough."""
    if wait == 0 or math.isinf(wait):
        return "not reachable" if wait else "none"
    return duration(plain_wait(wait, data), data)
