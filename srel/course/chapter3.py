"""What chapter 3, on a wrong or unknown θ, takes from srel beyond the method."""

import numpy as np
from matplotlib.axes import Axes

from srel import seeding
from srel.course.exercises import check
from srel.course.paper_tables import side_by_side, table_1999
from srel.markup import Text, stack, table, text
from srel.records import SeedingLog
from srel.seeding.theta_range import Analysis
from srel.show.figures import COLOURS
from srel.show.plots.seeding import ratio_axis
from srel.wording import number, percent, span, whole
from srel.workbook import Report

__all__ = ["Report", "by_theta", "check", "draw_ridge", "side_by_side", "table_1999"]


def by_theta(analysis: Analysis) -> Text:
    """A few rows of the curve, then the joint estimate with its notes."""
    across, joint = analysis.across, analysis.joint
    columns = np.array([across.theta, across.faults, across.low, across.high])
    rows = [(number(t, 3), nu, (low, high)) for t, nu, low, high in columns.T[::6]]
    rows.append(("estimated", joint.faults, joint.confidence_interval(across.confidence_level)))
    heading = f"{percent(across.confidence_level, 6)} interval"
    lines = [
        {"θ": theta, "Real faults in all": whole(nu), heading: span(ends)}
        for theta, nu, ends in dict.fromkeys(rows)
    ]
    return stack(table(lines), text(*joint.notes))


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
    ratio_axis(ax, 0.1, 5)
    ax.set(xlabel="θ", ylabel="Real faults, ν", xlim=(0.1, 5), ylim=(0, top))
