"""The figures of a Jelinski-Moranda fit."""

import math

import numpy as np
from matplotlib.axes import Axes

from srel.jelinski_moranda import Fit
from srel.show.figures import (
    COLOURS,
    draw_failures,
    drawing,
    mark_infinite,
    time_axis,
)
from srel.wording import (
    count,
    number,
    percent,
)


@drawing("Failures counted against time, with the fitted curve. {title}.")
def progress(ax: Axes, fit: Fit, *, confidence_level: float = 0.95) -> str:
    """Failures against time, with the fitted curve, the estimate and the bound."""
    data, bound = fit.data, fit.upper_bound(confidence_level)
    title = (
        "Failures are not slowing down, so the count has no ceiling in sight"
        if math.isinf(fit.faults)
        else f"The fitted count of failures climbs towards {number(fit.faults)}"
    )
    ax.set_ylabel("Failures so far")
    draw_failures(ax, data)
    t = np.linspace(0, 1.3 * data.end, 200)
    ax.plot(t, fit.mean(t), "--", color=COLOURS["blue"], label="Fitted model")
    top = 1.08 * max(fit.mean(t[-1]), *(x for x in (fit.n, fit.faults, bound) if x < 4 * fit.n))
    for row, (name, value, colour, style) in enumerate(
        [
            (f"{percent(confidence_level, 6)} bound", bound, COLOURS["red"], ":"),
            ("Estimated total", fit.faults, COLOURS["green"], "-."),
        ]
    ):
        label = f"{name}: {number(value)}"
        if value <= top:
            ax.axhline(value, color=colour, linestyle=style, label=label)
        else:
            mark_infinite(ax, (0.04 + 0.04 * row) * t[-1], colour=colour, label=label)
    time_axis(ax, data, t[-1])
    ax.set(ylim=(0, top))
    return title


@drawing("Confidence rising with the number of faults allowed. {title}.")
def confidence(ax: Axes, fit: Fit, *, confidence_level: float = 0.95) -> str:
    """The confidence that no more than so many faults remain."""
    bound, ceiling = fit.upper_bound(confidence_level) - fit.n, fit.highest_finite_confidence
    level = percent(confidence_level, 6)
    finite = math.isfinite(bound)
    title = (
        f"Confidence reaches {level} at {count(bound, 'remaining fault')}"
        if finite
        else f"Confidence never reaches {level}, however many faults we allow"
    )
    ax.set(xlabel="Faults remaining, at most", ylabel="Confidence (%)")
    start = fit.upper_bound(0.001) - fit.n if finite and fit.n > 1000 else 0
    stop = start + 1.6 * (bound - start) + 5 if finite else 10 * fit.n
    grid = np.unique(np.round(start + (stop - start) * np.linspace(0, 1, 40) ** 1.5))
    ax.plot(
        grid, [100 * fit.confidence_in(fit.n + k) for k in grid], marker=".", label="Confidence"
    )
    ax.axhline(
        100 * confidence_level, color=COLOURS["red"], linestyle="--", label=f"{level} wanted"
    )
    ax.axhline(
        100 * ceiling, color=COLOURS["grey"], linestyle=":", label="The most these data give"
    )
    if finite:
        ax.axvline(bound, color=COLOURS["black"], linewidth=0.8)
    ax.set_ylim(0, 104)
    ax.locator_params(axis="x", integer=True)
    return title
