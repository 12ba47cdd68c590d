"""What chapter 1, on the Jelinski-Moranda model, takes from srel beyond the method."""

from collections.abc import Sequence

import numpy as np

from srel import jelinski_moranda
from srel.course.exercises import check
from srel.datasets import table as printed_table
from srel.jelinski_moranda import Fit, ModelCheck
from srel.markup import Text, stack, text, warning
from srel.records import FailureTimes
from srel.show.figures import COLOURS, Picture, figure, mark_infinite, picture
from srel.wording import number, time_label
from srel.workbook import Report

__all__ = ["Report", "check", "history", "printed_table", "verdict"]


def verdict(fit: Fit, check: ModelCheck) -> Text:
    """The check of the model in words, and the fit's own notes."""
    share = f"(p = {number(check.p_value, 2)})"
    if check.fits:
        opening = text(
            f"The data stray from the fitted curve no more than chance explains {share}. "
            "That is no proof of the model, but gives no reason to reject it."
        )
    else:
        opening = warning(
            f"The data stray from the fitted curve more than chance explains {share}."
        )
    return stack(opening, text(*check.notes, *fit.notes))


def history(
    data: FailureTimes, stops: Sequence[int], *, title: str, by_time: bool = False, top: int = 130
) -> Picture:
    """The estimate and its 70% and 95% bounds, had testing stopped at each of `stops` failures."""
    fits = [jelinski_moranda.fit(data.first(n)) for n in stops]
    x = np.array([fit.data.end if by_time else fit.n for fit in fits])
    ax = figure(title, time_label(data) if by_time else "Failures seen", "Total faults", height=4.3)
    series = [
        ("95% bound", "+", COLOURS["red"], [fit.upper_bound(0.95) for fit in fits]),
        ("70% bound", "o", COLOURS["green"], [fit.upper_bound(0.7) for fit in fits]),
        ("Estimate", "x", COLOURS["blue"], [fit.faults for fit in fits]),
    ]
    for row, (label, marker, colour, values) in enumerate(series):
        shown = np.array(values) <= top
        y = np.array(values)[shown]
        ax.plot(x[shown], y, marker, color=colour, fillstyle="none", label=label)
        mark_infinite(ax, x[~shown], colour=colour, row=row)
    ax.plot(x, list(stops), color=COLOURS["grey"], linestyle="-", label="Found so far")
    mark_infinite(ax, [np.nan], colour=COLOURS["black"], label=f"Above {top}, or infinite")
    ax.set_ylim(0, 1.22 * top)
    return picture(
        ax, f"Estimates and bounds as testing goes on; arrows are off the scale. {title}."
    )
