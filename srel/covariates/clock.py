"""Effort as the clock: count hours of testing, not weeks on the calendar."""

import re

import numpy as np

from srel.covariates.columns import chosen, complete, intervals, named
from srel.errors import DataError
from srel.records import FailureCounts
from srel.wording import quoted


def by_effort(data: FailureCounts, column: str | None = None) -> FailureCounts:
    """The same failures on a clock of cumulative effort, for any growth model or forecaster.

    `column` is the heading of the effort, by default the record's own. Rates and horizons are then
    in its unit. The clock stands still in an interval with no effort, so that interval is dropped.

    >>> import srel
    >>> data = srel.FailureCounts([1, 2, 3], [9, 0, 2], covariates={"Test hours": [40, 0, 10]})
    >>> srel.covariates.by_effort(data, "Test hours")
    FailureCounts(11 failures in 2 intervals, 50 test hours)
    """
    names = chosen(data, None if column is None else [column])
    if (name := data.effort_name if column is None else column) is None:
        cure = f"Name one of {named(names)}" if names else "Add a column such as test hours"
        raise DataError(f"No column is known to be the test effort. {cure}.")
    effort = complete(data, name)
    if (effort < 0).any():
        raise DataError(
            f"The column {quoted(name)} is negative in {intervals(effort < 0)}. "
            "Give the effort spent in each interval, 0 or more."
        )
    ends = effort.cumsum()
    tested = np.diff(ends, prepend=0) > 0
    if (lost := ~tested & (data.counts > 0)).any():
        raise DataError(
            f"There are failures in {intervals(lost)}, where {quoted(name)} is 0, so that clock "
            "has no time for them. Correct the effort, or move them to the interval that found them."
        )
    if not tested.any():
        raise DataError(f"The column {quoted(name)} is 0 in every interval. Choose another.")
    note = f"The clock is the running total of {quoted(name)}."
    if not tested.all():
        note += f" It stands still in {intervals(~tested)}."
    return FailureCounts(
        ends[tested], data.counts[tested], unit=_unit(name), notes=[*data.notes, note]
    )


def _unit(heading: str) -> str:
    """A plural that reads well in a sentence: "Test hours" gives test hours, and "E" E units."""
    words = re.sub(r"[\s_()\[\]]+", " ", heading).strip()
    if not re.search(r"[a-z]{2}s$", words, re.IGNORECASE):
        return f"{words} units"
    return words.lower() if words[1].islower() else words[:-1] + "s"
