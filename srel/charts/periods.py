"""Pool a record into the periods that a chart of counts compares, and weigh each by its length.

By the day, every weekend looks like an improvement and every Monday like a burst. A week holds one
of each day, whichever are worked, so a record on the calendar is pooled into weeks.
"""

import math

import numpy as np

from srel.charts.working_hours import busy_days
from srel.errors import DataError
from srel.records import FailureCounts, Failures, FailureTimes, Floats
from srel.records.cuts import grouped
from srel.records.units import seconds_in

_FEWEST_WEEKS = 8  # a shorter record is charted by the day
_PERIODS = 26  # for failure times that are not on a calendar
_MOST = 1_000_000


def usual_period(data: Failures) -> float | None:
    """The length of period that suits `data`, or None if its own intervals do."""
    if data.origin is None:
        return data.end / _PERIODS if isinstance(data, FailureTimes) else None
    period = 7.0 if data.end >= 7 * _FEWEST_WEEKS else 1.0
    if isinstance(data, FailureTimes):
        return period if data.end >= 8 else data.end / _PERIODS
    return period if np.median(np.diff(data.ends, prepend=0)) < period - 0.5 else None


def pooled(data: Failures, period: float | None, *, anchor: float | None = None) -> FailureCounts:
    """The counts in each `period`. One ends at `anchor`, by default the end of the record."""
    if period is None:
        assert isinstance(data, FailureCounts)
        return data
    if data.end / period > _MOST:
        raise DataError(f"period is {period:g}, which makes over {_MOST:,} points. Lengthen it.")
    anchor = data.end if anchor is None else anchor
    steps = np.arange(-math.ceil(anchor / period), math.ceil((data.end - anchor) / period))
    edges, slack = anchor + period * steps, 1e-6 * period
    return grouped(data, edges[(edges > slack) & (edges < data.end - slack)])


def working_lengths(data: Failures, ends: Floats) -> Floats:
    """The length of each period, with days off counted for less. A whole week stays 7 days."""
    edges = np.append(0, ends)
    if data.origin is None or seconds_in(data.unit) != 86_400 or not data.n:
        return np.diff(edges)
    if isinstance(data, FailureTimes):
        midnight = data.origin.replace(hour=0, minute=0, second=0, microsecond=0)
        offset = (data.origin - midnight).seconds / 86_400
        busy, edges = busy_days(np.bincount((data.times + offset).astype(int))), edges + offset
    elif np.median(np.diff(data.ends, prepend=0)) == 1:
        busy = busy_days(np.bincount((data.ends - 0.5).astype(int), data.counts))
    else:
        busy = None
    if busy is None:
        return np.diff(edges)
    weeks, within = np.divmod(edges, 7)
    elapsed = np.append(0, busy.cumsum()) * 7 / busy.sum()
    return np.diff(7 * weeks + np.interp(within, np.arange(8), elapsed))
