"""The layouts with one row a failure and a number for its time: gaps, or running times."""

import re

import numpy as np
from numpy.typing import NDArray

from srel.errors import Caution, DataError
from srel.reading.grid import is_number
from srel.reading.numbers import Numbers, marks, numbers, require
from srel.reading.rows import (
    in_numbered_order,
    note_unused,
    outcomes,
    require_agreement,
    whole_numbers,
    without_tail,
)
from srel.reading.table import Table
from srel.reading.vocabulary import WORDS, key
from srel.reading.window import times_within
from srel.records import FailureTimes, Floats
from srel.wording import count, in_full


def read_timed(table: Table) -> FailureTimes:
    column, partner = _columns(table)
    # Filtering by severity must not remove the time that passed before the failures left out.
    one_clock = bool(table.options.where) and _is_one_series(table)
    if not one_clock:
        table = table.filtered()
    is_gap = table.roles[column] == "gap" or table.options.layout == "gaps"
    labels = table.having("index", "id") + ([] if partner is None else [partner])
    # Where the row is numbered as a failure, its gap may have been lost.
    if is_gap and not labels and table.sample(column) and not table.rows[0][column].strip():
        table = table.without([0], "with no gap, taking it for the start of testing", Caution)
    table = in_numbered_order(without_tail(table, column, labels))
    read = numbers(table, column)
    values, failed = read.values, _failed(table)
    numbered = [
        i for i in table.having("index") if key(table.headings[i]) not in ("", "index", "i")
    ]
    if values[0] == 0 and any(table.rows[0][i].strip() == "0" for i in numbered):
        table.notes.append(f"Took {table.at(0)}, failure 0 at time 0, as the start of testing.")
        failed[0] = False
    are_gaps = _are_gaps(table, column, values)
    if are_gaps and values[-1] < 0:
        failed[-1] = False  # Musa's convention
        values = np.append(values[:-1], -values[-1])
    cure = "Only the last gap may be, to mark failure-free testing." if are_gaps else "Correct it."
    require(table, column, values >= 0, f", which is negative. {cure}")
    what = "gaps between failures" if are_gaps else "failure times since the start of testing"
    table.notes.append(f"Read {table.name(column)} as {what}.")
    unit = read.unit
    if partner is not None:
        other = _partner(table, partner, values[0])
        gap, time = (column, partner) if are_gaps else (partner, column)
        gaps, times = (Numbers(values, unit), other) if are_gaps else (other, read)
        order = require_agreement(table, gap, time, gaps, times)
        values, failed, unit = times.values[order], failed[order], times.unit or gaps.unit
        table = table.take(order.tolist())
    elif are_gaps:
        if failed[-1]:
            _require_no_total(table, column, values)
        values = np.cumsum(values)
    else:
        _require_order(table, column, values)
        _require_near_zero(table, column, values)
    stop = float(values.max())
    if one_clock:
        failed &= table.matching()
        table.notes.append("The clock runs on through the rows that were filtered out.")
    elif table.options.where and are_gaps:
        table.notes.append("The rows kept were read as a record of their own, from time 0.")
    times_kept = np.sort(values[failed])
    if (idle := stop - times_kept.max(initial=0)) > 0:
        table.notes.append(
            f"Testing went on for {in_full(idle)} {unit or 'time units'} after the last failure."
        )
    note_unused(table, [column, partner, *table.having("indicator", "censored")])
    return times_within(times_kept, stop, table.options, unit, table.notes)


def _columns(table: Table) -> tuple[int, int | None]:
    """The column to read, and another that should restate it."""
    if table.chosen is not None:
        return table.chosen, None

    def find(what: str, *roles: str) -> int | None:
        found = [i for i in table.having(*roles) if not table.holds_dates(i)]
        return table.only([i for i in found if table.holds_numbers(i)] or found, what)

    gap, time = find("the gaps", "gap"), find("the failure times", "time")
    if gap is None and time is None:
        gap, time = find("the gaps", "lapse"), find("the failure times", "clock")
    elif gap is None or time is None:
        sure = next(column for column in (gap, time) if column is not None)
        for i in [i for i in table.numeric("clock", "lapse") if _may_restate(table, i, sure)][:1]:
            gap, time = (i, time) if gap is None else (gap, i)
    if gap is not None and time is not None:
        table.roles[gap], table.roles[time] = "gap", "time"
        return (gap, time) if table.rows[0][gap].strip() else (time, gap)
    column = time if gap is None else gap
    if column is None:
        raise DataError(
            f"No column holds gaps or failure times. The columns are {table.names()}. "
            "Set column to the one to read."
        )
    return column, None


def _may_restate(table: Table, vague: int, sure: int) -> bool:
    """A column under a vague heading such as "Hours" may be something else, like repair time."""
    if table.sample(vague)[0] == table.sample(sure)[0]:
        return True
    values = [float(cell) for cell in table.sample(vague) if re.fullmatch(r"\d+(\.\d+)?", cell)]
    is_running = len(set(values)) > 2 and sorted(values) in (values, values[::-1])
    return is_running and table.roles[sure] == "gap"


def _is_one_series(table: Table) -> bool:
    """Whether `where` picks some failures of one record, rather than one of several records."""
    columns = [i for rule in table.options.where for i in table.find(rule.column, "where")]
    roles = {table.roles[i] for i in columns}
    for column in table.having("index"):
        values = whole_numbers(table, column)
        if values is not None and np.unique(values).size < values.size:
            return False
    if "series" in roles:
        return False
    if roles <= {"severity", "type", "kind", "labels", "state", "resolution"} or outcomes(
        table
    ).keys() >= set(columns):
        return True
    cells = [tuple(row[i] for i in columns) for row in table.rows]
    blocks = 1 + sum(cells[i] != cells[i - 1] for i in range(1, len(cells)))
    return blocks > len(set(cells))


def _failed(table: Table) -> NDArray[np.bool_]:
    """Which rows end in a failure. The others are testing time without one."""
    failed = np.ones(len(table.rows), bool)
    for column in table.having("indicator", "censored"):
        if (flags := marks(table, column)) is None:
            row = next(i for i in range(len(table.rows)) if marks(table.take([i]), column) is None)
            raise table.fault(row, column, ". Give 1 or 0, or yes or no.")
        failed &= flags if table.roles[column] == "indicator" else ~flags
    last_row = list(map(key, table.rows[-1]))
    unnamed = [word for word, role in zip(last_row, table.roles, strict=True) if role != "state"]
    if "end" in unnamed or not WORDS["failure_free"].isdisjoint(last_row):
        failed[-1] = False
    for column in table.numeric("index") if failed[-1] and len(failed) > 2 else ():
        before, last = (row[column].strip() for row in table.rows[-2:])
        if is_number(before) and not is_number(last):
            raise table.fault(
                -1,
                column,
                ', so it may not be a failure. Number it, or write "end" there if it is '
                'failure-free testing, or "total" if it is a summary.',
            )
    if inner := int((~failed[:-1]).sum()):
        marking = table.names(table.having("indicator", "censored"))
        table.notes.append(f"By {marking}, {count(inner, 'earlier row')} had no failure.")
    return failed


def _are_gaps(table: Table, column: int, values: Floats) -> bool:
    role, layout = table.roles[column], table.options.layout
    has_both = table.chosen is None and table.having("gap") and table.having("time")
    if layout in ("gaps", "times") and not has_both:
        return layout == "gaps"
    if role in ("gap", "time"):
        return role == "gap"
    steps = np.diff(values[:-1] if values[-1] < 0 else values)
    if values.size == 1 or values[-1] < 0:
        return True
    # Running times with a slip in them still rise nearly everywhere, as gaps hardly ever do.
    wrong_way = min((steps < 0).sum(), (steps > 0).sum())
    if wrong_way > max(steps.size // 12, np.count_nonzero(steps) // 6) or not steps.any():
        tone = Caution if role == "clock" and wrong_way == 1 else str
        table.notes.append(
            tone(
                f"The numbers in {table.name(column)} do not rise steadily, so they are not "
                'running times. If they are not gaps either, set layout to "times" or "counts".'
            )
        )
        return True
    counts_rows = steps.size > 3 and (steps == 1).all()
    if role == "clock" and (steps >= 0).all() and not counts_rows:
        return False
    way = "rise" if (steps > 0).sum() > (steps < 0).sum() else "fall"
    raise DataError(
        f"The numbers in {table.name(column)} {'nearly always' if wrong_way else 'only'} {way}, "
        "so they may be gaps between failures or times since the start. "
        'Set layout to "gaps" or "times".'
    )


def _require_order(table: Table, column: int, times: Floats) -> None:
    steps = np.diff(times, prepend=times[0])
    if (steps >= 0).all():
        return
    if (steps > 0).any() and table.options.layout != "times":
        require(
            table,
            column,
            steps >= 0 if times[-1] >= times[0] else steps <= 0,
            ', which is out of order. Correct it, or set layout to "times" to have the times '
            'sorted, or to "gaps" if they are gaps.',
        )
    table.notes.append("Sorted the failure times, which were not in rising order.")


def _require_near_zero(table: Table, column: int, times: Floats) -> None:
    """Dates as serial numbers or Unix times would pass for a long test with a late burst."""
    told = table.options.layout or table.options.start is not None
    if not told and times.size > 2 and times.min() > max(30_000, 50 * np.ptp(times)):
        raise table.fault(
            int(times.argmin()),
            column,
            ', and no time is nearer to 0. If these are dates, set layout to "dates". Otherwise '
            "set start to the time at which testing began.",
        )


def _partner(table: Table, column: int, first: float) -> Numbers:
    cells = table.cells(column)
    # The first failure has no predecessor, so its gap is often left empty.
    read = numbers(table, column, [cells[0] or "0", *cells[1:]])
    return read if cells[0] else Numbers(np.append(first, read.values[1:]), read.unit)


def _require_no_total(table: Table, column: int, gaps: Floats) -> None:
    """Chance seldom makes the last gap the sum of the others, unless the gaps keep doubling."""
    if np.count_nonzero(gaps) > 5 and gaps[-1] > 0 and not table.options.layout:
        is_sum = np.isclose(gaps.cumsum()[-3:-1], gaps[-2:], rtol=1e-9, atol=0)
        if is_sum.tolist() == [False, True] and not _is_numbered(table):
            raise table.fault(
                -1,
                column,
                ", the sum of all the gaps above it. If it is a total, remove it; "
                'if it is a gap, set layout to "gaps".',
            )


def _is_numbered(table: Table) -> bool:
    return any(table.rows[-1][i].strip().isdecimal() for i in table.having("index", "id"))
