"""The figures of growth models, trends, predictions and demonstrations."""

import math

import numpy as np
from matplotlib.axes import Axes

from srel import growth
from srel.growth import Comparison, Demonstration, Fit, Prequential, Trend
from srel.growth.assessment import default_horizon
from srel.records import Failures
from srel.records.cuts import grouped
from srel.show.figures import (
    COLOURS,
    draw_failures,
    drawing,
    mark_infinite,
    thinned,
)
from srel.wording import (
    count,
    duration,
    number,
    one_unit,
    percent,
    time_label,
)


@drawing("Failures counted against time, then a widening forecast. {title}.")
def fan(
    ax: Axes,
    comparison: Comparison | Fit,
    *,
    horizon: float | None = None,
    confidence_level: float = 0.95,
    actual: Failures | None = None,
) -> str:
    """The failures so far and the forecast. `actual` shows what then happened."""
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
    ax.set(xlabel=time_label(data), ylabel="Failures so far")
    top = 1.08 * max(min(high[-1], 4 * data.n + 10), actual.n if actual else 0)
    t, blue = data.end + ahead, COLOURS["blue"]
    draw_failures(ax, data)
    if actual:
        draw_failures(ax, actual, color=COLOURS["red"], zorder=1.9, label="What happened")
    past = np.linspace(0, data.end, 300)
    best = comparison.best if isinstance(comparison, Comparison) else comparison
    ax.plot(past, best.mean(past), ":", color=COLOURS["green"], label=f"Best fit: {best.model}")
    ax.plot(
        t,
        np.minimum(middle, 2 * top),
        "--",
        color=blue,
        label="Forecast" if best is comparison else "Combined forecast",
    )
    band = np.minimum([low, high], 2 * top)
    ax.fill_between(t, *band, color=blue, alpha=0.2, linewidth=0, label=f"{level} interval")
    if high[-1] > top:
        mark_infinite(ax, t[-1], colour=blue, label="The interval goes on")
    ax.set(xlim=(0, 1.02 * t[-1]), ylim=(0, top))
    ax.locator_params(axis="y", integer=True)
    return title


@drawing("Observed failure rates, and curves that part after the data end. {title}.")
def rates(
    ax: Axes,
    comparison: Comparison,
    *,
    target_rate: float | None = None,
    confidence_level: float = 0.95,
) -> str:
    """The failure rate: as seen in a dozen periods, and as each leading model continues it."""
    data = comparison.data
    now = comparison.confidence_interval("failure_rate", confidence_level=confidence_level)
    leading = [fit for fit in comparison if comparison.weights[fit.model] >= 0.02]
    later = [fit.intensity(2 * data.end) < fit.failure_rate for fit in leading]
    share = "All" if all(later) else f"{sum(later) or 'None'} of the"
    title = f"{share} {len(later)} leading models expect the failure rate to fall"
    if len(later) == 1:
        title = f"The one leading model expects {'a' if later[0] else 'no'} fall in the rate"
    ax.set(xlabel=time_label(data), ylabel=f"Failures per {one_unit(data)} (log scale)")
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
    return title


@drawing("The running Laplace statistic against a band around 0. {title}.", height=3.3)
def running(ax: Axes, test: Trend) -> str:
    """The Laplace statistic as it stood at each moment."""
    data = test.data
    title = {
        "improving": "failures have become rarer",
        "worsening": "failures have become more frequent",
        "no trend": "there is no clear trend",
    }[test.verdict]
    title = f"The Laplace statistic ends at {number(round(test.statistic, 1))}: {title}"
    ax.set(xlabel=time_label(data), ylabel="Laplace statistic")
    edge, label = test.threshold, "What chance alone would give"
    ax.axhspan(-edge, edge, color=COLOURS["grey"], alpha=0.25, linewidth=0, label=label)
    ax.plot(*thinned(test.times, test.running), marker="o", markevery=[-1], label="So far")
    ax.set_xlim(0, 1.02 * data.end)
    return title


@drawing("A staircase beside its diagonal. {title}.")
def calibration(ax: Axes, record: Prequential, *, letter: str = "u") -> str:
    """The u-plot, or with `letter="y"` the y-plot."""
    draw_calibration(ax, letter, record)
    return bias(record).capitalize()


def draw_calibration(ax: Axes, letter: str, *records: Prequential) -> None:
    ax.plot([0, 1], [0, 1], "-", color=COLOURS["grey"], label="Perfect predictions")
    for record in records:
        points = np.r_[0, np.sort(record.u) if letter == "u" else record.y, 1]
        shares = np.minimum(np.arange(points.size) / max(points.size - 2, 1), 1)
        ax.step(*thinned(points, shares), where="post", label=record.model)
    ax.set(title=f"{letter}-plot", xlabel=letter, ylabel=f"Share at or below {letter}")


def bias(record: Prequential) -> str:
    if record.u_p_value <= 0.05:
        return f"the {record.model} predictions were biased"
    if record.y_p_value <= 0.05:
        return f"the {record.model} predictions drifted"
    return f"the {record.model} predictions show no clear bias"


@drawing("A staircase of failures between a reject and an accept region. {title}.")
def demonstration(ax: Axes, chart: Demonstration) -> str:
    """Musa's chart, with time across and failures up, until shortly after its verdict."""
    data = chart.data
    after = f"{count(chart.failures, 'failure')} in {duration(chart.time, data)}"
    title = f"{chart.verdict.capitalize()}, after {after}"
    ax.set(xlabel=time_label(data), ylabel="Failures so far")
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
    return title
