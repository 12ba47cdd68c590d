"""The figures of a capture-recapture estimate."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from srel import recapture
from srel.recapture import Recapture
from srel.show.figures import COLOURS, drawing, mark_infinite, thinned
from srel.wording import count, number, percent

_MOST_BARS = 20


@drawing("Faults found against reviewers, and a band for what more would find. {title}.")
def accumulation(ax: Axes, fit: Recapture, *, confidence_level: float = 0.95) -> str | None:
    """The faults found by fewer reviewers, and the forecast for more."""
    found, so_far = fit.findings.n, fit.findings.occasions
    outlook = fit.outlook(confidence_level=confidence_level)
    if math.isinf(outlook[0].expected):
        return None
    curve = np.r_[0, recapture.accumulation(fit.findings)]
    ax.plot(
        *thinned(np.arange(so_far + 1.0), curve),
        "o-" if so_far <= _MOST_BARS else "-",
        color=COLOURS["black"],
        label="Found, on average over all orders",
    )
    ahead = [so_far, *(so_far + new.horizon for new in outlook)]
    expected, low, high = found + np.array([(0, 0, 0), *((n.expected, *n) for n in outlook)]).T
    ax.plot(ahead, expected, "--", color=COLOURS["blue"], label="Forecast")
    band = f"{percent(confidence_level, 6)} interval"
    ax.fill_between(ahead, low, high, color=COLOURS["sky"], alpha=0.35, linewidth=0, label=band)
    ax.set(xlabel="Reviewers or rounds", ylabel="Different faults found", xlim=0, ylim=0)
    _whole_ticks(ax)
    gain = round(outlook[-1].expected)
    adds = f"about {count(gain, 'fault')}" if gain else "next to nothing"
    return f"Another {number(fit.reach)} reviewers would add {adds} to the {number(found)} found"


@drawing("Bars for the faults found once, twice and so on, and one for those unfound. {title}.")
def frequencies(ax: Axes, fit: Recapture, *, confidence_level: float = 0.95) -> str | None:
    """The faults by their number of finders, with the estimate of those that had none."""
    findings = fit.findings
    if not findings.n:
        return None
    shown = findings.frequencies[:_MOST_BARS]
    ax.bar(np.arange(1, shown.size + 1), shown, color=COLOURS["sky"], label="Found")
    low, high = (end - findings.n for end in fit.confidence_interval(confidence_level))
    top = 1.1 * max(shown.max(), 1, min(high, 4 * shown.max()))
    band = f"{percent(confidence_level, 6)} interval"
    if fit.bounded:
        style: dict[str, Any] = {"color": "white", "edgecolor": COLOURS["red"], "hatch": "//"}
        ax.bar(0, fit.remaining_faults, label="Found by nobody (estimated)", **style)
    ax.plot([0, 0], [low, min(high, 2 * top)], "-_", color=COLOURS["black"], label=band)
    if high > top:
        mark_infinite(ax, 0, colour=COLOURS["black"], label=f"Up to {number(round(high, 0))}")
    cut = f" (the first {_MOST_BARS})" if findings.occasions > _MOST_BARS else ""
    ax.set(xlabel=f"Reviewers who found the fault{cut}", ylabel="Faults", ylim=(0, top))
    ax.set_xlim(-0.6, shown.size + 0.6)
    _whole_ticks(ax)
    if not fit.bounded:
        return "No fault was found twice, so any number may be unfound"
    once, unfound = count(findings.found_exactly(1), "fault"), round(fit.remaining_faults)
    return f"With {once} found only once, about {number(unfound)} may be unfound"


@drawing("A bar for each reviewer, split into shared findings and sole ones. {title}.")
def reviewers(ax: Axes, fit: Recapture) -> str | None:
    """What each reviewer found, and how much of it nobody else did."""
    marks, names = fit.findings.found_by, fit.findings.reviewers
    if marks is None or not fit.findings.n:
        return None
    found, alone = marks.sum(axis=0), fit.findings.found_alone
    place = np.arange(1, found.size + 1)
    if found.size > _MOST_BARS:
        ax.plot(place, found, ".", color=COLOURS["sky"], label="All findings")
        ax.plot(place, alone, "x", color=COLOURS["red"], label="Found by nobody else")
        _whole_ticks(ax)
    else:
        ax.bar(place, alone, color=COLOURS["red"], hatch="//", label="Found by nobody else")
        ax.bar(
            place, found - alone, bottom=alone, color=COLOURS["sky"], label="Found by others too"
        )
        labels = [name if len(name) <= 16 else f"{name[:15]}…" for name in names]
        crowded = max(map(len, labels)) * place.size > 30
        angle, anchor = (40, "right") if crowded else (0, "center")
        ax.set_xticks(place, labels, parse_math=False, rotation=angle, ha=anchor)
        ax.yaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set(xlabel="Reviewer or round", ylabel="Faults found", ylim=(0, 1.08 * found.max()))
    return f"The best reviewer found {number(found.max())} of the {count(fit.findings.n, 'fault')}"


def _whole_ticks(ax: Axes) -> None:
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
