"""A working clock for dated records, which runs slowly through nights and weekends.

Defects are logged while people work. By the calendar, any four of one afternoon look like a burst
and every weekend like a quiet spell. So we let each hour of the week count for as much as the
record shows it to be busy.
"""

from datetime import datetime

import numpy as np
from numpy.typing import NDArray
from scipy import special

from srel.records import FailureTimes, Floats

_LEVEL = 0.01
_WEEK = 168  # hours


def on_working_clock(data: FailureTimes, known: int) -> FailureTimes | None:
    """`data` in working time, if its first `known` failures keep hours. A week stays 7 days."""
    origin = data.origin
    if origin is None:
        return None
    offset = (origin - datetime.combine(origin, datetime.min.time(), origin.tzinfo)).seconds / 3600
    hours = offset + 24 * data.times[:known]
    days = (hours // 24).astype(int)
    by_hour, by_day = _daily(hours, days), busy_days(np.bincount(days))
    if by_hour is None and by_day is None:
        return None
    busy = np.outer(*(np.ones(n) if x is None else x for x, n in ((by_day, 7), (by_hour, 24))))
    elapsed = np.append(0, busy.cumsum()) * 7 / busy.sum()
    weeks, within = np.divmod(offset + 24 * np.r_[0, data.times, data.end], _WEEK)
    clock = np.maximum.accumulate(7 * weeks + np.interp(within, np.arange(_WEEK + 1), elapsed))
    return FailureTimes(clock[1:-1] - clock[0], clock[-1] - clock[0], unit="days")


def _daily(hours: Floats, days: NDArray[np.int64]) -> Floats | None:
    """How busy each hour of the day is, if they differ. Each day has one vote, even a burst's."""
    _, day, size = np.unique(days, return_inverse=True, return_counts=True)
    votes = 1 / size[day]
    # Rayleigh's test that the days all lean towards one time of day.
    angles = 2 * np.pi * hours / 24
    lean = np.array([np.bincount(day, votes * wave(angles)) for wave in (np.cos, np.sin)])
    if (lean.sum(axis=1) ** 2).sum() <= -np.log(_LEVEL) * (lean**2).sum():
        return None
    seen = np.bincount((hours % 24).astype(int), votes, 24) * hours.size / size.size
    # An hour that was quiet by chance would make its later failures look like a burst.
    smooth = (np.roll(seen, 1) + seen + np.roll(seen, -1)) / 3
    return np.maximum(seen, np.minimum(smooth, seen + np.sqrt(smooth))) + 0.1


def busy_days(counts: np.ndarray) -> Floats | None:
    """From daily counts, how busy each day of the week is, if two in a row are clearly quieter."""
    if counts.size <= 14:
        return None
    counts = np.minimum(counts, 2 * np.median(counts[counts > 0]))  # a burst is not a habit
    weekday = np.arange(counts.size) % 7
    seen, spent = np.bincount(weekday, counts), np.bincount(weekday) / counts.size
    seen, spent = seen + np.roll(seen, -1), spent + np.roll(spent, -1)
    first = int(np.argmin(seen / spent))
    quiet, total, share = int(seen[first]), int(counts.sum()), spent[first]
    if 7 * special.bdtr(quiet, total, share) > _LEVEL:
        return None
    busy = np.full(7, (total - quiet) / (1 - share))
    busy[[first, (first + 1) % 7]] = (quiet + 1) / share
    return busy
