"""The figures of a covariate fit, of a comparison's leading fits, and of effort as the clock."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from srel.covariates import Change, Comparison, Fit, by_effort
from srel.covariates.columns import Plan
from srel.records import Floats
from srel.show.figures import COLOURS, draw_failures, drawing
from srel.wording import count, duration, number, rounded, span

_LEADING = 3


def _curves(
    ax: Axes, result: Fit | Comparison, plan: Plan | None, by: str
) -> Iterator[tuple[Floats, dict[str, Any]]]:
    """Each fit to draw: its failures in every interval, planned ones too, and its style."""
    fits = [result] if isinstance(result, Fit) else list(result.ranked(by))
    plain = [fit for fit in fits if not fit.use][:1]  # to show what ignoring effort would say
    styles = zip(("blue", "red", "green", "purple"), ("-", "--", "-.", ":"), strict=True)
    for fit, (colour, dashes) in zip(dict.fromkeys(fits[:_LEADING] + plain), styles, strict=False):
        means = np.append(fit.fitted, [] if plan is None else fit.predicted(plan))
        label = fit.name if fit.use else f"{fit.name}, with no covariate"
        yield means, {"color": COLOURS[colour], "linestyle": dashes, "label": label}
    if plan is not None:
        edges = result.data.counts.size + 0.5, means.size + 0.5
        ax.axvspan(*edges, color="#eeeeee", zorder=0, label="Planned")
    ax.set(xlabel="Interval", xlim=(0, means.size + 0.5))
    ax.set_ylim(bottom=0)
    ax.locator_params(integer=True)


@drawing("Failures in each interval as bars, under the fitted lines. {title}.", height=4.4)
def intensity(
    ax: Axes, result: Fit | Comparison, *, plan: Plan | None = None, by: str = "aic"
) -> str:
    """The failures in each interval, and those that the leading models expect."""
    counts = result.data.counts
    ax.bar(np.arange(counts.size) + 1, counts, color=COLOURS["sky"], alpha=0.4, label="Observed")
    for means, style in _curves(ax, result, plan, by):
        ax.plot(np.arange(means.size) + 1, means, marker=".", **style)
    ax.set_ylabel("Failures in the interval")
    leader = result if isinstance(result, Fit) else result.ranked(by)[0]
    miss = rounded(np.abs(counts - leader.fitted).mean())
    return f"Failure intensity: the first model misses an interval by {number(miss)} on average"


@drawing("Failures so far as dots, with the fitted lines. {title}.", height=4.4)
def cumulative(
    ax: Axes, result: Fit | Comparison, *, plan: Plan | None = None, by: str = "aic"
) -> str:
    """The failures so far, and the mean value function of the leading models."""
    counts, ahead = result.data.counts, []
    ax.plot(np.arange(counts.size) + 1, counts.cumsum(), "o", color="black", ms=4, label="Observed")
    for means, style in _curves(ax, result, plan, by):
        ax.plot(np.append(0, means.cumsum()), **style)
        ahead.append(round(means[counts.size :].sum()))
    ax.set_ylabel("Failures so far")
    if plan is None:
        return f"The fitted count climbs to the {count(result.data.n, 'failure')} seen"
    return f"Fitted counts: the planned intervals add {span((min(ahead), max(ahead)))}"


@drawing("Failures so far against the effort so far, with the latest stretch marked. {title}.")
def clock(ax: Axes, change: Change) -> str:
    """The failures against cumulative effort, where a spell of little testing takes little room."""
    data = by_effort(change.data, change.column)
    lately = change.effort[1] * change.recent
    last = "last interval" if change.recent == 1 else f"last {change.recent} intervals"
    draw_failures(ax, data, marker=".")
    ax.axvspan(data.end - lately, data.end, color=COLOURS["orange"], alpha=0.5, label=f"The {last}")
    ax.set(xlabel=f"Effort so far ({data.unit})", ylabel="Failures so far", xlim=(0, None))
    ax.set_ylim(bottom=0)
    return f"The {last} had {number(lately, 3)} of the {duration(data.end, data)}"
