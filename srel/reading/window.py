"""Build a record from what falls between `start` and `end`, and account for the rest."""

from datetime import datetime

import numpy as np

from srel.errors import DataError
from srel.reading.covariates import Measures
from srel.reading.options import Options
from srel.records import FailureCounts, FailureTimes, Floats
from srel.records.quiet import QuietTime
from srel.wording import count, in_full, quoted

_SLACK = 1e-12  # a sum of decimal gaps may miss the same total, typed, by a rounding error


def numeric_bounds(options: Options) -> tuple[float, float | None]:
    """`start` and `end` for data that have no dates. Both are on the file's own clock."""
    for name, value in (("start", options.start), ("end", options.end)):
        if isinstance(value, str):
            raise DataError(
                f"{name} is {quoted(value)}, but these data are not dated. "
                "Give a plain number, on the same clock as the data."
            )
    start, end = float(options.start or 0), None if options.end is None else float(options.end)
    if end is not None and end <= start:
        raise DataError(f"end ({in_full(end)}) is not after start ({in_full(start)}). Correct one.")
    return start, end


def note_outside(before: int, after: int, noun: str, notes: list[str]) -> None:
    for rows, side in ((before, "before start"), (after, "after end")):
        if rows:
            notes.append(f"Left out {count(int(rows), noun)} {side}.")


def times_within(
    times: Floats, stop: float, options: Options, unit: str | None, notes: list[str]
) -> FailureTimes:
    """`stop` is where the file says that observation ended."""
    start, end = numeric_bounds(options)
    if end is None and start >= stop > 0:
        raise DataError(
            f"start is {in_full(start)}, but the data end at {in_full(stop)}. Lower it."
        )
    early = times <= start * (1 + _SLACK) if start else np.zeros(times.size, bool)
    late = times > (stop if end is None else end) * (1 + _SLACK)
    note_outside(early.sum(), late.sum(), "failure", notes)
    if start:
        notes.append(f"The clock starts at {in_full(start)} on the file's own clock.")
    if end is not None and end > stop * (1 + _SLACK):
        note = f"Took the time from {in_full(stop)} to end, {in_full(end)}, as failure-free."
        notes.append(QuietTime.of(end - stop, note))
    kept = times[~early & ~late] - start
    span = max((stop if end is None else end) - start, kept.max(initial=0))
    return FailureTimes(kept, span, unit=unit, notes=notes)


def counts_within(
    ends: Floats,
    counts: Floats,
    bounds: tuple[float, float | None],
    unit: str | None,
    notes: list[str],
    beside: Measures,
    origin: datetime | None = None,
) -> FailureCounts:
    """A count cannot be split, so an interval that straddles a bound is left out whole."""
    start, end = bounds
    if end is not None and end > ends[-1] * (1 + _SLACK):
        note = "Took the time from the last interval to end as failure-free."
        notes.append(QuietTime.of(end - ends[-1], note))
        beside = beside.into(np.arange(ends.size), ends.size + 1)
        ends, counts = np.append(ends, end), np.append(counts, 0)
    begins = np.append(0, ends[:-1])
    early = begins < start * (1 - _SLACK)
    late = ~early & (ends > (np.inf if end is None else end * (1 + _SLACK)))
    keep = ~early & ~late
    if not keep.any():
        raise DataError("No whole interval lies between start and end. Move them apart.")
    for side, gone in (("begin before start", early), ("go on after end", late)):
        if gone.any():
            notes.append(
                f"Left out the intervals that {side}: {gone.sum():,}, "
                f"with {count(int(counts[gone].sum()), 'failure')}."
            )
    columns = {name: values[keep] for name, values in beside.columns.items()}
    effort = columns[beside.effort] if beside.effort else None
    return FailureCounts(
        ends[keep] - begins[keep][0],
        counts[keep],
        effort,
        columns,
        unit=unit,
        origin=origin,
        notes=notes,
    )
