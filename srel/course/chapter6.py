"""What chapter 6, on the release decision, takes from srel beyond the methods."""

import math

from srel import growth
from srel.answers import release_decision
from srel.course.exercises import check
from srel.errors import DataError
from srel.growth import Comparison
from srel.growth.assessment import default_horizon, demonstrate
from srel.markup import Text, stack, table, text
from srel.records import Failures
from srel.show.figures import (
    Picture,
    panels,
    picture,
)
from srel.show.plots.growth import bias, demonstration, draw_calibration
from srel.wording import (
    count,
    duration,
    listing,
    number,
    percent,
    rate,
    rounded,
    wait_in_words,
)
from srel.workbook import Report

__all__ = [
    "Report",
    "acceptance",
    "calibration",
    "check",
    "models",
    "predictions",
    "release_decision",
    "targets",
]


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
                "Further testing": wait_in_words(wait.estimate, data),
                "At least": wait_in_words(wait.low, data),
                "At most": wait_in_words(wait.high, data) if wait.high < math.inf else "no limit",
            }
        )
    level = percent(confidence_level, 6)
    return table(rows, caption=f"What more testing would buy, with {level} intervals.")


def models(comparison: Comparison, *, horizon: float | None = None, runs: int = 199) -> Text:
    """Every model's rank, fit and forecast, and the reason for any that was not fitted."""
    data, best = comparison.data, comparison.best
    horizon, least_bic = horizon or default_horizon(data), min(fit.bic for fit in comparison)
    rows = []
    for fit in comparison:
        goodness = growth.goodness_of_fit(fit, runs=runs)
        expected = float(fit.rise(data.end, data.end + horizon))
        rows.append(
            {
                "Model": fit.model,
                "AIC lag": f"{max(fit.aic - best.aic, 0):,.1f}",
                "BIC lag": f"{fit.bic - least_bic:,.1f}",
                "Weight": f"{comparison.weights[fit.model]:.0%}",
                "p-value": f"{goodness.p_value:.2f}" if goodness.runs else "untested",
                "Expects": float(f"{expected:.3g}") if expected > 0.01 else 0,
                "Total faults": number(round(fit.total_faults))
                if fit.total_faults < 1e3 * data.n
                else number(rounded(fit.total_faults)),
                "Runs off to": fit.at_limit,
            }
        )
    values = listing(f"{name} = {number(value)}" for name, value in best.parameters.items())
    reasons: dict[str, list[str]] = {}
    for name, reason in comparison.skipped.items():
        reasons.setdefault(reason.replace(f"the {name} model", "the model"), []).append(name)
    return stack(
        table(rows, caption=f"“Expects” is failures in the next {duration(horizon, data)}."),
        text(
            f"The best fit is {best.model}: m(t) = {best.formula}, with {values}.",
            *best.notes,
            *(f"Not fitted: {listing(names)}. {reason}" for reason, names in reasons.items()),
            *comparison.notes[len(comparison.skipped) :],
        ),
    )


def predictions(comparison: Comparison) -> Text:
    """The models by how well they would have predicted each step."""
    try:
        records = list(comparison.prequential().values())
    except DataError as error:
        return text(str(error))
    lead = records[0].log_likelihood
    rows = [
        {
            "Model": record.model,
            "Prequential lag": f"{lag:,.1f}" if lag < 1e6 else "vast",
            "u-plot distance": f"{record.u_distance:.2f}",
            "y-plot distance": f"{record.y_distance:.2f}",
        }
        for record in records
        for lag in [abs(lead - record.log_likelihood)]
    ]
    return table(rows, caption=f"Each model made {count(records[0].u.size, 'prediction')}.")


def calibration(data: Failures, *names: str) -> Picture | Text:
    """The u-plot and y-plot of each named model."""
    try:
        records = [growth.prequential(data, name, refits=100) for name in names]
    except DataError:
        return text("There are too few failures to draw a u-plot or a y-plot.")
    title = "; ".join(map(bias, records))
    title = title[0].upper() + title[1:]
    axes = panels(title, height=4.2)
    for ax, letter in zip(axes, "uy", strict=True):
        draw_calibration(ax, letter, *records)
    return picture(axes, f"Two staircases beside their diagonals. {title}.")


def acceptance(
    data: Failures, target_rate: float | None, frozen_from: str | None
) -> Picture | Text:
    """The demonstration chart since the code was frozen, or how to get one."""
    if frozen := demonstrate(data, target_rate, frozen_from):
        return demonstration(frozen)
    if target_rate is None:
        return text("To draw the chart, set target_rate and frozen_from.")
    chart = growth.demonstration(data, target_rate)
    clean, each = chart.accept_time(0), chart.accept_time(1) - chart.accept_time(0)
    return text(
        f"For a target of {rate(target_rate, data)}, a frozen program would be accepted after "
        f"{wait_in_words(clean, data)} with no failure, and each failure would add "
        f"{wait_in_words(each, data)}. To draw the chart, set frozen_from."
    )
