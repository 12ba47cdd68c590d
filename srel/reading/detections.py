"""The seeding log: one row a detection, marked real or seeded, with or without its time."""

import numpy as np
from numpy.typing import NDArray

from srel.errors import DataError
from srel.reading.dated import date_column, dated_bound, read_dates
from srel.reading.dates import DAY
from srel.reading.numbers import marks, numbers, require
from srel.reading.rows import in_numbered_order
from srel.reading.table import Table
from srel.reading.vocabulary import WORDS, key, label, unit_of_heading
from srel.reading.window import note_outside, numeric_bounds
from srel.records import Floats, SeedingLog


def kind_columns(table: Table) -> list[int]:
    """The columns that tell real from seeded: by their words, or by yes and no under one."""
    found = []
    for i, heading in enumerate(table.headings):
        sample = table.sample(i)
        words = [cell for cell in sample if len(cell) > 1 or table.roles[i] in ("kind", "type")]
        labels = [label(cell) for cell in words]
        answers = sum(key(cell) in WORDS["yes"] | WORDS["no"] for cell in sample)
        by_words = 2 * (len(labels) - labels.count(None)) > len(sample) and (
            True in labels or table.roles[i] in ("kind", "type") or not heading
        )
        by_answers = len(heading) > 1 and label(heading) is not None and 2 * answers > len(sample)
        if by_words or by_answers:
            found.append(i)
    return found


def log_column(table: Table) -> int | None:
    """The column that shows a table to be a seeding log. "Native" alone may be a component."""
    for i in kind_columns(table):
        is_named = key(table.headings[i]) in ("kind", "") or label(table.headings[i])
        if is_named or {True, False} <= set(map(label, table.sample(i))):
            return i
    return None


def read_log(table: Table, seeded: int) -> SeedingLog:
    columns = [table.chosen] if table.chosen is not None else kind_columns(table)
    columns = columns or [i for i in table.having("kind") if key(table.headings[i]) == "kind"]
    if not columns and len(table.headings) == 1 and not table.holds_numbers(0):
        columns = [] if table.holds_dates(0) else [0]
    if not columns:
        raise DataError(
            f"No column marks each detection as real or seeded. The columns are {table.names()}. "
            'Add one headed "kind", or set column to it. If this is a record of failures, read '
            "it with srel.read, or with a notebook such as jelinski-moranda."
        )
    table = table.filtered()
    clock = _clock(table)
    if clock is None or table.roles[clock] == "gap":
        table = in_numbered_order(table)
    flags = _flags(table, columns[0])
    for other in columns[1:]:
        complaint = f", which contradicts {table.name(columns[0])}. Correct it, or set column."
        require(table, other, _flags(table, other) == flags, complaint)
    table.notes.append(f"Read {table.name(columns[0])} as the kind of each detection.")
    times, end = _times(table, clock)
    order = np.arange(flags.size) if times is None else np.argsort(times, kind="stable")
    if times is not None and end is not None:
        note_outside(0, (times > end).sum(), "detection", table.notes)
        order = order[times[order] <= end]
    if (planted := order[flags[order]]).size > seeded:
        raise DataError(
            f"{table.at(planted[seeded]).capitalize()} is seeded detection number {seeded + 1} "
            f"of {planted.size}, but seeded is {seeded}. Give the number of faults that were "
            "planted, and log each fault once."
        )
    for column in table.having("id")[:1]:
        names = [pair for pair in zip(table.cells(column), flags.tolist(), strict=True) if pair[0]]
        if repeats := len(names) - len(set(names)):
            table.warn(
                f"{table.subject(column)} repeats in {repeats:,} of the rows. "
                "Each counts as a new fault: log only a fault's first detection."
            )
    return SeedingLog(
        flags[order], seeded, times=None if times is None else times[order], notes=table.notes
    )


def _flags(table: Table, column: int) -> NDArray[np.bool_]:
    cells = table.cells(column)
    meanings = {cell: label(cell) for cell in set(cells)}
    cure = 'Write "real" or "seeded", or use yes and no under the heading "seeded".'
    if (yes_means := label(table.headings[column])) is not None:
        for cell in meanings:
            if cell and (mark := marks(table.take([cells.index(cell)]), column)) is not None:
                meanings[cell] = bool(mark[0]) == yes_means
        if set(map(key, meanings)) == {"x", ""}:  # a cross or nothing
            meanings[""] = not yes_means
        cure = "Write yes or no."
    known = np.array([meanings[cell] is not None for cell in cells])
    require(table, column, known, f", which means neither real nor seeded. {cure}")
    return np.array([meanings[cell] for cell in cells], bool)


def _clock(table: Table) -> int | None:
    """The column of detection times or dates, if there is one."""
    numeric = [i for i in table.having("time") if table.holds_numbers(i)]
    if numeric:
        return table.only(numeric, "the times")
    if any(
        map(table.holds_dates, table.having("created", "found", "date", "time", "clock", "period"))
    ):
        return date_column(table)
    # "Day" tells the time, but "Test" or "Build" may be a mere name.
    periods = [i for i in table.numeric("period") if unit_of_heading(table.headings[i])]
    found = table.having("time", "clock") + table.numeric("found", "date") + table.numeric("gap")
    return next(iter(found + periods), None)


def _times(table: Table, clock: int | None) -> tuple[Floats | None, float | None]:
    """Each detection's time, and `end` on the same clock."""
    if clock is None:
        if table.options.end is not None:
            raise DataError("end is set, but the log has no times. Leave it out, or add them.")
        table.notes.append("The log has no times, so its rows are taken as the order of detection.")
        return None, None
    if table.holds_dates(clock):
        read = read_dates(table, clock)
        origin = read.seconds.min() // DAY * DAY
        times, stop = (read.seconds - origin) / DAY, dated_bound(table, read, "end")
        end = numeric_bounds(table.options)[1] if stop is None else (stop - origin) / DAY
        end = end if end is None or read.timed else end - 1
    else:
        times, end = numbers(table, clock).values, numeric_bounds(table.options)[1]
        require(table, clock, times >= 0, ", which is negative. Correct it.")
        times = np.cumsum(times) if table.roles[clock] == "gap" else times
    moved = " The rows were in another order." if (np.diff(times) < 0).any() else ""
    table.notes.append(f"Ordered the detections by {table.name(clock)}.{moved}")
    return times, end
