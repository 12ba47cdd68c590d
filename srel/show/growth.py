"""Chapter 6's answer, figures and tables."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from srel import growth
from srel.errors import DataError
from srel.growth import Comparison, Demonstration, Prequential
from srel.records import Failures, FailureTimes, Floats
from srel.records.cuts import grouped
from srel.show.figures import COLOURS, Picture, figure, mark_infinite, panels, picture
from srel.show.growth_answer import answer, default_horizon, demonstrate, rounded, wait_in_words
from srel.show.markup import Text, stack, table, text
from srel.wording import count, duration, listing, number, one_unit, percent, rate, time_label

__all__ = [
    "acceptance",
    "answer",
    "calibration",
    "demonstration",
    "draw_failures",
    "fan",
    "models",
    "predictions",
    "rates",
    "targets",
    "trend",
]


def _thinned(*series: Floats) -> list[Floats]:
    """No more points than a figure can show."""
    size = series[0].size
    kept = np.unique(np.linspace(0, size - 1, min(size, 2000)).round().astype(int))
    return [values[kept] for values in series]


def _so_far(data: Failures) -> list[Floats]:
    if isinstance(data, FailureTimes):
        return _thinned(np.r_[0, data.times, data.end], np.r_[0 : data.n + 1, data.n])
    return _thinned(np.r_[0, data.ends], np.r_[0, np.cumsum(data.counts)])


def draw_failures(ax: Axes, data: Failures, **style: Any) -> None:
    """Draw the failures so far against time."""
    steps = "steps-post" if isinstance(data, FailureTimes) else "default"
    usual: dict[str, Any] = {"color": COLOURS["black"], "linewidth": 1.3, "label": "Observed"}
    ax.plot(*_so_far(data), "-", drawstyle=steps, **usual | style)


def fan(
    comparison: Comparison,
    *,
    horizon: float | None = None,
    confidence_level: float = 0.95,
    actual: Failures | None = None,
) -> Picture:
    """The failures so far and the combined forecast. `actual` shows what then happened."""
    data, level = comparison.data, percent(confidence_level, 6)
    horizon = horizon or default_horizon(data)
    ahead = horizon * np.linspace(0, 1, 9) ** 1.5
    forecasts = [comparison.forecast(h, confidence_level=confidence_level) for h in ahead[1:]]
    low, middle, high = (
        data.n
        + np.array([(0, 0, 0), *((f.low, f.expected, f.high) for f in forecasts)], dtype=float).T
    )
    last = forecasts[-1]
    most = f"to {number(last.high)}" if math.isfinite(last.high) else "or more"
    title = f"The next {duration(horizon, data)} should bring {number(last.low)} {most} failures"
    ax = figure(title, time_label(data), "Failures so far")
    top = 1.08 * max(min(high[-1], 4 * data.n + 10), actual.n if actual else 0)
    t, blue = data.end + ahead, COLOURS["blue"]
    draw_failures(ax, data)
    if actual:
        draw_failures(ax, actual, color=COLOURS["red"], zorder=1.9, label="What happened")
    past, best = np.linspace(0, data.end, 300), comparison.best
    ax.plot(past, best.mean(past), ":", color=COLOURS["green"], label=f"Best fit: {best.model}")
    ax.plot(t, np.minimum(middle, 2 * top), "--", color=blue, label="Combined forecast")
    band = np.minimum([low, high], 2 * top)
    ax.fill_between(t, *band, color=blue, alpha=0.2, linewidth=0, label=f"{level} interval")
    if high[-1] > top:
        mark_infinite(ax, t[-1], colour=blue, label="The interval goes on")
    ax.set(xlim=(0, 1.02 * t[-1]), ylim=(0, top))
    ax.locator_params(axis="y", integer=True)
    return picture(ax, f"Failures counted against time, then a widening forecast. {title}.")


def rates(
    comparison: Comparison, *, target_rate: float | None = None, confidence_level: float = 0.95
) -> Picture:
    """The failure rate: as seen in a dozen periods, and as each leading model continues it."""
    data = comparison.data
    now = comparison.confidence_interval("failure_rate", confidence_level=confidence_level)
    leading = [fit for fit in comparison if comparison.weights[fit.model] >= 0.02]
    later = [fit.intensity(2 * data.end) < fit.failure_rate for fit in leading]
    share = "All" if all(later) else f"{sum(later) or 'None'} of the"
    title = f"{share} {len(later)} leading models expect the failure rate to fall"
    if len(later) == 1:
        title = f"The one leading model expects {'a' if later[0] else 'no'} fall in the rate"
    ax = figure(title, time_label(data), f"Failures per {one_unit(data)} (log scale)")
    seen = grouped(data, np.linspace(0, data.end, min(12, data.n // 4 + 2) + 1))
    edges = np.append(0, seen.ends)
    observed, middles = seen.counts / np.diff(edges), (edges[:-1] + edges[1:]) / 2
    marks = [*observed[observed > 0], 1 / np.diff(edges).max(), *filter(None, [target_rate])]
    bottom, top = min(marks) / 8, 3 * max(marks)
    black = COLOURS["black"]
    ax.plot(middles[observed > 0], observed[observed > 0], "o", color=black, label="Observed")
    if (empty := middles[observed == 0]).size:
        ax.plot(empty, 0 * empty + bottom, "v", color=black, clip_on=False, label="No failure")
    t = np.linspace(0.01, 2, 200) * data.end
    for rank, fit in enumerate(leading):
        curve = np.clip(fit.intensity(t), bottom / 10, top * 10)
        label = ["Best fit", "Other leading models", ""][min(rank, 2)]
        colour, style = (COLOURS["sky"], "-") if rank else (COLOURS["green"], "--")
        ax.plot(t, curve, style, color=colour, zorder=1.8 if rank else 1.9, label=label)
    ends = np.clip([now.low, now.high], bottom, top)
    label = f"Now, {percent(confidence_level, 6)} interval"
    ax.plot([data.end] * 2, ends, "_-", color=COLOURS["blue"], linewidth=2.5, ms=10, label=label)
    if now.high > top:
        mark_infinite(ax, data.end, colour=COLOURS["blue"])
    if target_rate:
        ax.axhline(target_rate, color=COLOURS["red"], linestyle=":", label="Target")
    ax.set(yscale="log", xlim=(0, t[-1]), ylim=(bottom, top))
    return picture(ax, f"Observed failure rates, and curves that part after the data end. {title}.")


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


def trend(data: Failures, *, confidence_level: float = 0.95, dispersion: float = 1.0) -> Picture:
    """The Laplace statistic as it stood at each moment."""
    test = growth.laplace(data, confidence_level=confidence_level, dispersion=dispersion)
    title = {
        "improving": "failures have become rarer",
        "worsening": "failures have become more frequent",
        "no trend": "there is no clear trend",
    }[test.verdict]
    title = f"The Laplace statistic ends at {number(round(test.statistic, 1))}: {title}"
    ax = figure(title, time_label(data), "Laplace statistic", height=3.3)
    edge, label = test.threshold, "What chance alone would give"
    ax.axhspan(-edge, edge, color=COLOURS["grey"], alpha=0.25, linewidth=0, label=label)
    ax.plot(*_thinned(test.times, test.running), marker="o", markevery=[-1], label="So far")
    ax.set_xlim(0, 1.02 * data.end)
    return picture(ax, f"The running Laplace statistic against a band around 0. {title}.")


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
    title = "; ".join(map(_bias, records))
    title = title[0].upper() + title[1:]
    axes = panels(title, height=4.2)
    for ax, letter in zip(axes, "uy", strict=True):
        ax.plot([0, 1], [0, 1], "-", color=COLOURS["grey"], label="Perfect predictions")
        for record in records:
            points = np.r_[0, np.sort(record.u) if letter == "u" else record.y, 1]
            shares = np.minimum(np.arange(points.size) / max(points.size - 2, 1), 1)
            ax.step(*_thinned(points, shares), where="post", label=record.model)
        ax.set(title=f"{letter}-plot", xlabel=letter, ylabel=f"Share at or below {letter}")
    return picture(axes, f"Two staircases beside their diagonals. {title}.")


def _bias(record: Prequential) -> str:
    if record.u_p_value <= 0.05:
        return f"the {record.model} predictions were biased"
    if record.y_p_value <= 0.05:
        return f"the {record.model} predictions drifted"
    return f"the {record.model} predictions show no clear bias"


def demonstration(chart: Demonstration) -> Picture:
    """Musa's chart, with time across and failures up, until shortly after its verdict."""
    data = chart.data
    after = f"{count(chart.failures, 'failure')} in {duration(chart.time, data)}"
    title = f"{chart.verdict.capitalize()}, after {after}"
    ax = figure(title, time_label(data), "Failures so far")
    top = 1.3 * chart.failures + 6
    right = max(1.3 * chart.time, float(chart.accept_time(top / 2)))
    n = np.array([0, top])
    accept, reject = chart.accept_time(n), chart.reject_time(n)
    for line, edge, colour, hatch, label in (
        (accept, max(right, accept[1]), "green", "", "Accept"),
        (reject, min(0, reject[0]), "red", "//", "Reject"),
    ):
        face = COLOURS[colour]
        ax.fill_betweenx(n, line, edge, fc=face, ec="white", alpha=0.3, hatch=hatch, label=label)
    draw_failures(ax, growth.until(data, chart.time) if chart.time else data)
    ax.plot(chart.time, chart.failures, "o", color=COLOURS["black"], clip_on=False)
    ax.set(xlim=(0, right), ylim=(0, top))
    ax.locator_params(axis="y", integer=True)
    return picture(ax, f"A staircase of failures between a reject and an accept region. {title}.")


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
