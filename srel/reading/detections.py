"""The seeding log: one row a detection, marked real or seeded, with or without its time."""

import numpy as np
from numpy.typing import NDArray

from srel.errors import DataError
from srel.reading import limits
from srel.reading.counts import whole_counts
from srel.reading.dated import date_column, dated_bound, read_dates, times_of_day
from srel.reading.dates import DAY
from srel.reading.numbers import marks, numbers, require
from srel.reading.rows import in_numbered_order, is_numbering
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


def _kinds(table: Table) -> list[int]:
    columns = [table.chosen] if table.chosen is not None else kind_columns(table)
    columns = columns or [i for i in table.having("kind") if key(table.headings[i]) == "kind"]
    if not columns and len(table.headings) == 1 and not table.holds_numbers(0):
        columns = [] if table.holds_dates(0) else [0]
    if not columns:
        raise DataError(
            f"No column marks each detection as real or seeded. The columns are {table.names()}. "
            'Fill in one headed "kind", or set column. If this is a record of failures, read '
            "it with srel.read, or with a notebook such as jelinski-moranda."
        )
    return columns


def _tallies(table: Table) -> tuple[int, int] | None:
    """The columns "Real" and "Seeded", if they hold counts and not opposite answers."""
    bare = (
        " ".join(w for w in key(h).split() if w not in WORDS["detected"]) for h in table.headings
    )
    named = {label(h): i for i, h in enumerate(bare) if h[1:] and table.holds_numbers(i)}
    if not {True, False} <= named.keys():
        return None
    real, seeded = (marks(table, named[kind]) for kind in (False, True))
    if (
        real is not None
        and seeded is not None
        and ((real != seeded).all() or not table.having("period", "date"))
    ):
        return None
    return named[False], named[True]


def _count_column(table: Table, used: list[int | None]) -> int | None:
    """The column that says how many detections a row stands for, unless each row names a fault."""
    free = [
        i
        for i in table.numeric(None, "count", "cumulative", "event", "index")
        if i not in used and not (table.roles[i] != "count" and is_numbering(table, i))
    ]
    found = [
        i for i in free if table.roles[i] == "count" or key(table.headings[i]) in WORDS["tally"]
    ]
    if len(table.rows) == len(table.headings) == 2 and free == [1]:  # a number for each kind
        found = free
    if found and not table.having("id", "title"):
        if found[1:]:
            raise DataError(f"The columns {table.names(found)} could each be the count. Keep one.")
        return found[0]
    if doubtful := [i for i in free if table.roles[i] in ("count", "cumulative")]:
        table.warn(
            f"Each row was taken as one detection, whatever {table.name(doubtful[0])} says. "
            'If rows stand for several, give only the kind, the time and a plain "count".'
        )
    return None


def _only_found(table: Table) -> Table:
    """Drop the faults that a list of all those planted marks as not found."""
    for column, heading in enumerate(table.headings):
        no = WORDS["undetected"] if table.roles[column] == "state" else frozenset()
        answers = WORDS["yes"] | WORDS["no"] | WORDS["undetected"] | WORDS["detected"] | {""}
        if key(heading) in WORDS["detected"] and table.sample(column):
            words = set(map(key, table.cells(column)))
            if words <= answers:
                no = WORDS["no"] | WORDS["undetected"] | {""}
            elif not (
                table.holds_numbers(column)
                or table.holds_dates(column)
                or words.isdisjoint(WORDS["no"])
            ):
                known = np.array([key(cell) in answers for cell in table.cells(column)])
                require(table, column, known, ". Write yes or no.")
        if no:
            missed = [i for i, cell in enumerate(table.cells(column)) if key(cell) in no]
            if len(missed) == len(table.rows):
                raise DataError(f"By {table.name(column)}, no fault was found. Correct it.")
            table = table.without(missed, f"that {table.name(column)} marks as not found")
    return table


def _detections(table: Table, clock: int | None) -> tuple[NDArray[np.bool_], Floats | None]:
    """Whether each row is seeded, and its number of detections if the table gives that."""
    columns = _kinds(table)
    flags = _flags(table, columns[0])
    for other in columns[1:]:
        complaint = f", which contradicts {table.name(columns[0])}. Correct it, or set column."
        require(table, other, _flags(table, other) == flags, complaint)
    table.notes.append(f"Read {table.name(columns[0])} as the kind of each detection.")
    if (column := _count_column(table, [*columns, clock])) is None:
        return flags, None
    table.notes.append(f"Read {table.name(column)} as the number of detections in each row.")
    return flags, whole_counts(table, column)


def read_log(table: Table, seeded: int) -> SeedingLog:
    listed = table.filtered()
    table = _only_found(listed)
    clock, counts = _clock(table), None
    if clock is None or table.roles[clock] == "gap":
        table = in_numbered_order(table)
    rows = np.arange(len(table.rows))
    if pair := _tallies(table):
        table.notes.append(f"Read {table.names(pair)} as the number of detections in each row.")
        both = [whole_counts(table, column) for column in pair]
        if rows.size > 2 and (np.diff(both) >= 0).all() and np.diff(both).any():
            table.warn("The counts never fall. If they are running totals, give each row's own.")
        rows, flags = rows.repeat(2), np.tile([False, True], rows.size)
        counts = np.column_stack(both).ravel()
    else:
        flags, counts = _detections(table, clock)
    if counts is not None and clock is None:
        clock = next(iter(table.numeric("period")), None)
    # A tally, or a list of faults to tick off, is in no order of detection.
    ordered = counts is None and len(table.rows) == len(listed.rows)
    times, end = _times(table, clock, ordered)
    if counts is not None:
        limits.require_rows(int(counts.sum()))
        rows, flags = rows.repeat(counts.astype(int)), flags.repeat(counts.astype(int))
        times = None if times is None else times[rows]
    order = np.arange(flags.size) if times is None else np.argsort(times, kind="stable")
    if times is not None and end is not None:
        note_outside(0, (times > end).sum(), "detection", table.notes)
        order = order[times[order] <= end]
    if (planted := order[flags[order]]).size > seeded:
        raise DataError(
            f"{table.at(rows[planted[seeded]]).capitalize()} is seeded detection number "
            f"{seeded + 1} of {planted.size}, but seeded is {seeded}. Give the number of faults "
            "that were planted, and log each fault once."
        )
    for column in table.having("id")[:1] if counts is None else ():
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
    numeric = [i for i in table.numeric("time") if i not in times_of_day(table)]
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


def _times(table: Table, clock: int | None, ordered: bool) -> tuple[Floats | None, float | None]:
    """Each detection's time, and `end` on the same clock."""
    if clock is None:
        if table.options.end is not None:
            raise DataError("end is set, but the log has no times. Leave it out, or add them.")
        if not ordered:
            table.notes.append("Nothing gives the order of detection, so all form one tie.")
            return np.zeros(len(table.rows)), None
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
