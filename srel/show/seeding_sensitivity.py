"""Chapter 3's answer and figures: what the estimate owes to θ."""

import math
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullFormatter

from srel import seeding
from srel.errors import DataError
from srel.records import SeedingLog
from srel.seeding import Estimate, Sensitivity
from srel.show import seeding as shared
from srel.show.figures import COLOURS, Picture, figure, picture
from srel.show.markup import Answer, Text, stack, table, text
from srel.show.seeding_constancy import Verdict
from srel.wording import number, percent


@dataclass(frozen=True)
class Analysis:
    """One log seen three ways: at the θ given, across a range of θ, and with θ estimated.

    If no θ was given, `fit` is `joint`.
    """

    fit: Estimate
    across: Sensitivity
    joint: Estimate


def analyse(
    log: SeedingLog,
    theta: float | None = 1.0,
    theta_low: float | None = None,
    theta_high: float | None = None,
    *,
    confidence_level: float = 0.95,
) -> Analysis:
    """An end of the range that is left out is half or twice `theta`, or of 1 if that is None."""
    joint = seeding.estimate(log, theta=None)
    fit, middle = (joint, 1.0) if theta is None else (seeding.estimate(log, theta=theta), theta)
    low = min(middle, theta_high or middle) / 2 if theta_low is None else theta_low
    high = max(middle, low) * 2 if theta_high is None else theta_high
    across = seeding.sensitivity(log, (low, high), confidence_level=confidence_level)
    if theta is not None and not low <= theta <= high:
        raise DataError(
            f"theta is {theta:g}, outside the range from theta_low to theta_high, {low:g} to "
            f"{high:g}. Give a theta within it, or the word unknown."
        )
    return Analysis(fit, across, joint)


def _range(across: Sensitivity) -> str:
    return f"from {number(across.theta[0], 3)} to {number(across.theta[-1], 3)}"


def answer(analysis: Analysis, constancy: Verdict) -> Answer:
    """The faults remaining, allowing for the range of θ, or for any θ if none was given."""
    fit, across, joint = analysis.fit, analysis.across, analysis.joint
    level, (least, most) = across.confidence_level, across.theta[[0, -1]]
    own, free = fit.confidence_interval(level), joint.confidence_interval(level)
    interval = across.interval if fit.theta_known else free
    proviso = f", allowing for any θ {_range(across)}" if fit.theta_known else ", whatever θ is"
    details = [
        f"{shared.about_theta(fit, level)} {shared.totals(fit, own, level)}",
        f"Allowing for any θ {_range(across)} makes that interval {shared.span(across.interval)}.",
    ]
    if fit.theta_known:
        details.append(
            f"Leaving θ to the log makes it {shared.span(free)}. "
            + shared.theta_found(joint, level)
        )
        if free[1] < across.interval[1]:
            details[-1] += " So the log itself speaks against the highest totals of the range."
    warnings = shared.warnings(fit, constancy, level)
    theta_low, theta_high = joint.theta_interval(level)
    if theta_high < least or theta_low > most:
        warnings.append(f"The log speaks against every θ {_range(across)}. Widen the range.")
    results = shared.results(fit, interval, level) | {
        "theta_lower_bound": theta_low,
        "theta_upper_bound": theta_high,
        "theta_low": least,
        "theta_high": most,
        "range_lower_bound": across.interval[0],
        "range_upper_bound": across.interval[1],
        "joint_faults": joint.faults,
        "joint_theta": joint.theta,
        "joint_lower_bound": free[0],
        "joint_upper_bound": free[1],
        **constancy.results,
        "by_theta": {
            name: getattr(across, name).tolist() for name in ("theta", "faults", "low", "high")
        },
    }
    headline = shared.headline(fit, interval, level, proviso)
    return Answer(headline, details, warnings, results, fit.notes)


def by_theta(analysis: Analysis) -> Text:
    """A few rows of the curve, then the joint estimate with its notes."""
    across, joint = analysis.across, analysis.joint
    columns = np.array([across.theta, across.faults, across.low, across.high])
    rows = [(number(t, 3), nu, (low, high)) for t, nu, low, high in columns.T[::6]]
    rows.append(("estimated", joint.faults, joint.confidence_interval(across.confidence_level)))
    heading = f"{percent(across.confidence_level, 6)} interval"
    lines = [
        {"θ": theta, "Real faults in all": shared.whole(nu), heading: shared.span(ends)}
        for theta, nu, ends in dict.fromkeys(rows)
    ]
    return stack(table(lines), text(*joint.notes))


def curve(analysis: Analysis) -> Picture:
    """The estimate and its interval as functions of the θ assumed."""
    across, log = analysis.across, analysis.fit.log
    ends = shared.whole(across.faults[0]), shared.whole(across.faults[-1])
    moves = f"stays at {ends[0]}" if ends[0] == ends[1] else f"goes from {ends[0]} to {ends[1]}"
    title = f"As θ goes {_range(across)}, the estimate {moves}"
    if math.isinf(across.faults[0]):
        title = "With no seeded fault found, no θ sets an upper limit"
    ax = figure(title, "θ assumed (below 1, real faults are harder to find)", "Real faults in all")
    heights = np.r_[across.high, 2 * across.low[np.isinf(across.high)], 1]
    top = 1.1 * heights[np.isfinite(heights)].max()
    shared.band(
        ax, across.theta, across.faults, (across.low, across.high), top, across.confidence_level
    )
    ax.axhline(log.real_found, color=COLOURS["grey"], linestyle="-.", label="Real faults found")
    _ratio_axis(ax, across.theta[0], across.theta[-1])
    return picture(ax, f"The estimate and its interval against the θ assumed. {title}.")


def _ratio_axis(ax: Axes, least: float, most: float) -> None:
    if most / least > 2:
        ax.set_xscale("log")
        steps = (
            (1, 1.5, 2, 3, 5, 7) if most / least < 20 else (1, 3) if most / least < 1e3 else (1,)
        )
        ax.xaxis.set_major_locator(LogLocator(subs=steps))
        ax.xaxis.set_major_formatter("{x:g}")
        ax.xaxis.set_minor_formatter(NullFormatter())


def draw_ridge(ax: Axes, log: SeedingLog, *, truth: tuple[float, float], top: float = 1500) -> None:
    """Shade the pairs of θ and ν that the log supports, up to `top`. `truth` is (faults, θ)."""
    # The ridge is too thin for a square grid, so each θ gets its own column of ν across it.
    ridge = seeding.sensitivity(log, (0.1, 5), points=50, confidence_level=0.999)
    faults = np.linspace(np.minimum(ridge.low, 2 * top), np.minimum(ridge.high, 2 * top), 25)
    thetas = np.broadcast_to(ridge.theta, faults.shape)
    surface = seeding.log_likelihood(log, faults, thetas)
    share = np.exp(surface - surface.max())
    shades = [("#cfe8f7", 0.01), (COLOURS["sky"], 0.15), (COLOURS["blue"], 0.6)]
    colours, levels = zip(*shades, strict=True)
    ax.contourf(thetas, faults, share, levels=[*levels, 1.1], colors=colours)
    for colour, level in shades:
        ax.fill([], [], color=colour, lw=0, ls="-", label=f"Above {percent(level)} of the peak")
    ax.axhspan(0, log.real_found, color="#eeeeee", zorder=0, label="Fewer than were found")
    ax.plot(truth[1], truth[0], "*", color=COLOURS["red"], markersize=12, label="Truth")
    _ratio_axis(ax, 0.1, 5)
    ax.set(xlabel="θ", ylabel="Real faults, ν", xlim=(0.1, 5), ylim=(0, top))
