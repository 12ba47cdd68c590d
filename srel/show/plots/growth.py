"""The figures of growth models, trends, predictions and demonstrations."""

import numpy as np
from matplotlib.axes import Axes

from srel import growth
from srel.growth import Comparison, Demonstration, Fit, Prequential, Trend
from srel.records import Failures
from srel.show.figures import (
    COLOURS,
    draw_failures,
    drawing,
    mark_infinite,
    thinned,
    time_axis,
)
from srel.show.plots import forecasting
from srel.wording import (
    count,
    number,
    percent,
    plain_duration,
    rate_unit,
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
    """The forecast, with the best curve through the past. `actual` shows what then happened."""
    best = comparison.best if isinstance(comparison, Comparison) else comparison
    past = np.linspace(0, best.data.end, 300)
    ax.plot(past, best.mean(past), ":", color=COLOURS["green"], label=f"Best fit: {best.model}")
    options = {"horizon": horizon, "confidence_level": confidence_level, "actual": actual}
    return str(forecasting.fan.__wrapped__(ax, comparison, **options))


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
    size, unit = rate_unit(data)
    bottom, top = forecasting.draw_rates_seen(ax, data, target_rate, size)
    t = np.linspace(0.01, 2, 200) * data.end
    for rank, fit in enumerate(leading):
        curve = np.clip(size * fit.intensity(t), bottom / 10, top * 10)
        label = ["Best fit", "Other leading models", ""][min(rank, 2)]
        colour, style = (COLOURS["sky"], "-") if rank else (COLOURS["green"], "--")
        ax.plot(t, curve, style, color=colour, zorder=1.8 if rank else 1.9, label=label)
    ends = np.clip([size * now.low, size * now.high], bottom, top)
    label = f"Now, {percent(confidence_level, 6)} interval"
    ax.plot([data.end] * 2, ends, "_-", color=COLOURS["blue"], linewidth=2.5, ms=10, label=label)
    if size * now.high > top:
        mark_infinite(ax, data.end, colour=COLOURS["blue"])
    time_axis(ax, data, t[-1])
    ax.set(ylabel=f"Failures per {unit} (log scale)", ylim=(bottom, top))
    return title


@drawing("The running Laplace statistic against a band around 0. {title}.", height=3.3)
def running(ax: Axes, test: Trend) -> str:
    """The Laplace statistic as it stood at each moment."""
    data = test.data
    title = {
        "improving": "failures have become rarer",
        "worsening": "more failures came late than early",
        "no trend": "there is no clear trend",
    }[test.verdict]
    title = f"The Laplace statistic ends at {number(round(test.statistic, 1))}: {title}"
    ax.set_ylabel("Laplace statistic")
    edge, label = test.threshold, "What chance alone would give"
    ax.axhspan(-edge, edge, color=COLOURS["grey"], alpha=0.25, linewidth=0, label=label)
    ax.plot(*thinned(test.times, test.running), marker="o", markevery=[-1], label="So far")
    time_axis(ax, data, 1.02 * data.end)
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
    """Musa's chart until shortly after its verdict. Time counts in the target's mean gaps."""
    data, scale = chart.data, chart.target_rate
    top = 1.3 * chart.failures + 6
    right = scale * max(1.3 * chart.time, float(chart.accept_time(top / 2)))
    n = np.array([0, top])
    accept, reject = scale * chart.accept_time(n), scale * chart.reject_time(n)
    for line, edge, colour, hatch, label in (
        (accept, max(right, accept[1]), "green", "", "Accept"),
        (reject, min(0, reject[0]), "red", "//", "Reject"),
    ):
        face = COLOURS[colour]
        ax.fill_betweenx(n, line, edge, fc=face, ec="white", alpha=0.3, hatch=hatch, label=label)
    draw_failures(ax, growth.until(data, chart.time) if chart.time else data)
    ax.lines[-1].set_xdata(scale * np.asarray(ax.lines[-1].get_xdata()))
    ax.plot(scale * chart.time, chart.failures, "o", color=COLOURS["black"], clip_on=False)
    unit = plain_duration(1 / scale, data)
    ax.set(xlabel=f"Normalised time (1 is the target's mean gap, {unit})", xlim=(0, right))
    ax.set(ylabel="Failures so far", ylim=(0, top))
    ax.locator_params(axis="y", integer=True)
    after = f"{count(chart.failures, 'failure')} in {plain_duration(chart.time, data)}"
    return f"{chart.verdict.capitalize()}, after {after}"
