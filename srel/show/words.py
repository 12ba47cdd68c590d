"""Numbers, times and rates as they are said in a sentence."""

import math
import sys
from collections.abc import Iterable
from datetime import timedelta
from numbers import Integral

from srel.phrases import listed
from srel.records import Failures


def number(value: float, digits: int = 4) -> str:
    """A whole number in full, any other to `digits` significant figures, and infinity as ∞."""
    if isinstance(value, Integral):
        written = f"{value:,}"
    elif not math.isfinite(value):
        written = str(float(value)).replace("inf", "∞").replace("nan", "none")
    elif 1 <= abs(value) < 1e15:
        written = f"{float(f'{value:.{max(digits, len(str(int(abs(value)))))}g}'):,}"
        written = written.removesuffix(".0")
    else:
        written = f"{value + 0.0:.{digits}g}"
    return written.replace("-", "−", 1) if written.startswith("-") else written


def percent(share: float, digits: int = 3) -> str:
    """A share as a percentage that is never rounded to a certainty that it is not."""
    written = number(100.0 * share, digits)
    if written == "100" and share < 1:
        return f"over {number(100 - 10.0 ** (2 - digits), digits)}%"
    return "under 0.01%" if 0 < share < 1e-4 else f"{written}%"


def count(amount: float, noun: str, plural: str | None = None) -> str:
    """An amount with its noun: 1 fault, 29 faults."""
    written = number(amount)
    return f"{written} {noun if written == '1' else plural or noun + 's'}"


def listing(items: Iterable[object]) -> str:
    """Items as a phrase: 1, 2 and 3."""
    return listed(items, most=sys.maxsize)


def one_unit(record: Failures) -> str:
    """The record's unit, in the singular."""
    return (record.unit or "time units").removesuffix("s")


def duration(length: float, record: Failures) -> str:
    """A length of time in the record's unit."""
    return count(float(length), one_unit(record), record.unit)


def moment(time: float, record: Failures) -> str:
    """A point in time: a date if the record has dates, otherwise the time since the start."""
    if record.origin is not None:
        try:
            return f"{record.origin + timedelta(days=float(time)):%Y-%m-%d}"
        except OverflowError:  # past the year 9999
            pass
    return duration(time, record)


def rate(value: float, record: Failures) -> str:
    """A failure rate, turned round if failures are rarer than one a unit."""
    if 0 < value < 1:
        return f"one failure in {duration(float(f'{1 / value:.3g}'), record)}"
    return f"{count(float(f'{value:.3g}'), 'failure')} per {one_unit(record)}"


def time_label(record: Failures) -> str:
    """The label of a time axis."""
    if record.origin is not None:
        return f"Days since {record.origin:%Y-%m-%d}"
    return f"Time on test ({record.unit or 'the unit of the data'})"
