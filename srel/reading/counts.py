"""The layout with one row an interval: counts of failures, plain or cumulative."""

import re
from datetime import date

import numpy as np

from srel.errors import DataError
from srel.reading.covariates import measures
from srel.reading.numbers import Numbers, marks, numbers, require
from srel.reading.rows import is_numbering, require_agreement, without_tail
from srel.reading.table import Table
from srel.reading.vocabulary import UNITS, key, unit_of_heading, unit_of_prose
from srel.reading.window import counts_within, numeric_bounds
from srel.records import FailureCounts, Floats
from srel.wording import in_full


def read_counts(table: Table, candidates: list[int], clocks: list[int]) -> FailureCounts:
    plain, running = count_columns(table, candidates)
    clock = _clock(table, clocks)
    labels = table.having("index", "period") if clock is None else [clock]
    table = without_tail(table.filtered(), main_column(plain, running), labels)
    if clock is None:
        ends, unit = np.arange(1.0, len(table.rows) + 1), unit_of_prose(table.description)
        _note_unmeasured(table)
    else:
        table, ends, unit = _ends(table, clock, running is None)
        _require_lengths(table, clock, ends, unit)
    counts = tally(table, plain, running)
    for column in table.having("indicator"):
        if (flags := marks(table, column)) is not None and flags.any():
            counts = counts + flags
            table.notes.append(f"Each 1 in {table.name(column)} adds a failure to its interval.")
    beside = measures(table, [plain, running, clock, *table.having("indicator")])
    if clock is not None:
        distinct, slots = np.unique(ends, return_inverse=True)
        ends, counts = _from_zero(table, clock, ends, counts)
        beside = beside.into(np.maximum(slots - (distinct.size - ends.size), 0), ends.size)
    return counts_within(ends, counts, numeric_bounds(table.options), unit, table.notes, beside)


def _note_unmeasured(table: Table) -> None:
    texts = [i for i in range(len(table.roles)) if table.sample(i) and not table.holds_numbers(i)]
    if labels := table.having("period", "date", "clock") or texts:
        table.warn(
            f"The labels in {table.name(labels[0])} were not understood, so each row in turn is "
            "one unit of time. Unless the intervals are equal, oldest first and all there, "
            "replace the labels with dates, or with the time at which each ends."
        )
    else:
        table.notes.append(
            "No column gives the intervals, so each row in turn is one unit of time."
        )


def count_columns(table: Table, candidates: list[int]) -> tuple[int | None, int | None]:
    """The column of plain counts and the column of running totals. One may be missing."""
    if table.chosen in candidates:
        candidates = [table.chosen]
    plain = table.only([i for i in candidates if table.roles[i] == "count"], "the counts")
    running = table.only([i for i in candidates if table.roles[i] == "cumulative"], "the totals")
    if table.options.layout == "cumulative" and running is None:
        return None, plain
    return plain, running


def main_column(plain: int | None, running: int | None) -> int:
    return next(column for column in (plain, running) if column is not None)


def tally(table: Table, plain: int | None, running: int | None) -> Floats:
    """The failures in each row, from either column or from both if they agree."""
    counts = None if plain is None else whole_counts(table, plain)
    if running is not None:
        steps = np.diff(whole_counts(table, running), prepend=0)
        if plain is None or counts is None:
            require(table, running, steps >= 0, ", but a running total cannot fall. Correct it.")
            table.notes.append(f"Read {table.name(running)} as a running total of failures.")
            return steps
        if (steps != counts).any():
            row = int((steps != counts).argmax())
            raise DataError(
                f"The columns {table.names([plain, running])} disagree on {table.at(row)}: the "
                f"count is {in_full(counts[row])}, but the total moves on by "
                f"{in_full(steps[row])}. Correct it, or set column to the one to trust."
            )
        table.notes.append(f"The columns {table.names([plain, running])} agree.")
    assert plain is not None and counts is not None
    table.notes.append(f"Read {table.name(plain)} as the failures in each interval.")
    rises = np.diff(counts)
    stated = table.options.layout or running is not None or key(table.headings[plain]) == "fc"
    if not stated and (rises >= 0).all() and (rises > 0).sum() >= 2:
        doubt = f"The counts in {table.name(plain)} never fall, so they may be running totals."
        if (rises > 0).sum() >= 6:
            raise DataError(f'{doubt} Set layout to "cumulative" if so, and to "counts" if not.')
        table.warn(f'{doubt} If they are, set layout to "cumulative".')
    return counts


def whole_counts(table: Table, column: int) -> Floats:
    values = numbers(table, column).values
    is_count = (values >= 0) & (values == np.floor(values)) & (values < 1e12)
    require(table, column, is_count, ", which is not a count. Give a whole number, 0 or more.")
    return values


def _clock(table: Table, clocks: list[int]) -> int | None:
    """The column that measures the intervals: their ends, their numbers or their lengths."""
    if table.chosen in clocks:
        return table.chosen
    labelled = [
        i for i in table.having("period") if _numbered_labels([*filter(None, table.cells(i))])
    ]
    plain = [i for i in clocks if key(table.headings[i]) in ("t", "time")]
    if table.numeric("length") and plain and not is_numbering(table, plain[0]):
        return plain[0]
    for roles in (("time",), ("length", "gap"), ("period",), ("clock", "lapse")):
        if found := [i for i in clocks + labelled if table.roles[i] in roles]:
            if "time" in roles or "length" in roles:
                return table.only(found, "the intervals")
            # Of "Year" and "Month", the one that changes from row to row.
            return (plain or [max(found, key=lambda i: len(set(table.sample(i))))])[0]
    return None


def _numbered_labels(cells: list[str]) -> tuple[str, list[str]] | None:
    """Split "Week 1", "Week 2" into the words that they share and their numbers."""
    parts = [re.fullmatch(r"(.{0,60}[^\W\d])[ .#_-]{0,3}(\d{1,6})", cell) for cell in cells]
    if not parts or not all(parts) or len({part[1] for part in parts if part}) > 1:
        return None
    return next(p[1] for p in parts if p), [part[2] for part in parts if part]


def _ends(table: Table, clock: int, additive: bool) -> tuple[Table, Floats, str | None]:
    word, cells = _numbered_labels(table.cells(clock)) or ("", None)
    read = numbers(table, clock, cells)
    values, role = read.values, table.roles[clock]
    unit = (
        unit_of_heading(table.headings[clock])
        or (UNITS.get(key(word).rpartition(" ")[2]) if word[1:] else None)
        or read.unit
    )
    require(table, clock, values >= 0, ", which is negative. Correct it.")
    if role == "period" and (calendar := _calendar_numbers(values, unit)):
        values, unit = calendar
        table.notes.append(f"Read {table.name(clock)} as years and {unit or 'periods'}.")
    steps = np.diff(values)
    # "Hours" or "Test time" beside a count is the effort spent, if it goes up and down.
    vague = role in ("clock", "lapse") and key(table.headings[clock]) not in ("t", "time", "t i")
    wavers = 3 * min((steps <= 0).sum(), (steps >= 0).sum()) >= max(steps.size, 1)
    equal = steps.size > 0 and not steps.any() and role != "period"
    in_hours = role == "period" and table.chosen == clock
    if role in ("length", "gap") or equal or ((vague or in_hours) and wavers):
        table.notes.append(f"Read {table.name(clock)} as the length of each interval.")

        return table, np.cumsum(values), unit
    if role == "period" and (steps < 0).any() and ((steps == 1) | _new_year(values)).all():
        table.notes.append(f"{table.subject(clock)} starts again at 1, as in a new year.")
        return table, np.arange(1.0, values.size + 1), unit
    split = role == "period" and additive and _is_broken_down(table, steps)
    if steps.size > 1 and (steps <= 0 if split else steps < 0).all():
        table.notes.append("Turned the rows round, since the latest came first.")
        table, values = table.take(range(len(values))[::-1]), values[::-1]
    require(
        table,
        clock,
        np.diff(values, prepend=-1) >= 0 if split else np.diff(values, prepend=-1) > 0,
        ", which is not after the end of the interval before it. Give each interval once, in "
        "order; if the file holds several records, choose one with where; if these are lengths, "
        'change the heading to "length".',
    )
    table.notes.append(f"Read {table.name(clock)} as the end of each interval.")
    return table, values, unit


def _calendar_numbers(values: Floats, unit: str | None) -> tuple[Floats, str | None] | None:
    """Number labels such as 202312, 202401 from 1, so that they run on over the new year."""
    years, parts = np.divmod(values.astype(int) if values.max() < 1e6 else 0 * values, 100)
    if not ((years >= 1950) & (years <= 2200) & (parts <= 53) & (values % 1 == 0)).all():
        return None
    if unit is None and np.ptp(years):
        unit = "weeks" if parts.max() > 12 else "months"
    lengths = np.full(np.ptp(years) + 1, 12 if unit == "months" else 0)
    if unit == "weeks":
        lengths += [date(y, 12, 28).isocalendar().week for y in range(years.min(), years.max() + 1)]
    np.maximum.at(lengths, years - years.min(), parts)
    running = (lengths.cumsum() - lengths)[years - years.min()] + parts
    return running - running.min() + 1.0, unit


def _is_broken_down(table: Table, steps: Floats) -> bool:
    """Whether rows that share a period are parts of it, told apart by a module or a tester."""
    repeats = np.flatnonzero(steps == 0).tolist()
    texts = [i for i, r in enumerate(table.roles) if r != "series" and not table.holds_numbers(i)]
    return bool(repeats) and all(
        any(table.rows[row][i] != table.rows[row + 1][i] for i in texts) for row in repeats
    )


def _new_year(periods: Floats) -> np.ndarray:
    return (periods[1:] == 1) & np.isin(periods[:-1], (12, 52, 53))


def _require_lengths(table: Table, clock: int, ends: Floats, unit: str | None) -> None:
    """Check the intervals' ends against their lengths, if the file gives both."""
    if table.chosen is None and table.roles[clock] != "length":
        for column in table.numeric("length")[:1]:
            require_agreement(table, column, clock, numbers(table, column), Numbers(ends, unit))


def _from_zero(table: Table, clock: int, ends: Floats, counts: Floats) -> tuple[Floats, Floats]:
    """Deal with a first row at time 0, and with periods numbered from elsewhere than 1."""
    steps = np.diff(ends)
    is_period = table.roles[clock] == "period" and steps.size > 0 and np.median(steps) == 1
    if (steps == 0).any():
        table.notes.append(
            f"Rows with the same number in {table.name(clock)} were added up."
            if table.roles[clock] == "period"
            else "Joined each interval of length 0 to the one before it."
        )
        ends, slots = np.unique(ends, return_inverse=True)
        return _from_zero(table, clock, ends, np.bincount(slots, counts).astype(float))
    if ends[0] == 0 and counts[0] == 0 and steps.size and not is_period:
        table.notes.append(f"Took {table.at(0)} as the start of testing.")
        return ends[1:], counts[1:]
    if ends[0] == 0 and not (is_period or (steps.size and np.allclose(steps, steps[0]))):
        raise table.fault(0, clock, ", but an interval cannot end at 0. Give the time of its end.")
    if ends[0] == 0 or (is_period and ends[0] > 1):
        length = 1 if is_period else steps[0]
        table.notes.append(
            f"The intervals are numbered from {ends[0]:g}. The clock starts as the first begins."
        )
        return ends - ends[0] + length, counts
    return ends, counts
