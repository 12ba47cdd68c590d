"""What the numeric layouts share: numbered rows, unfilled rows, and columns that must agree."""

import numpy as np
from numpy.typing import NDArray

from srel.errors import DataError
from srel.reading.numbers import Numbers, numbers
from srel.reading.table import Table
from srel.reading.vocabulary import SECONDS_IN, WORDS, key
from srel.records import Floats
from srel.wording import in_full


def whole_numbers(table: Table, column: int) -> Floats | None:
    """The column's values if all are whole numbers. A label column need not be."""
    try:
        values = np.array([float(row[column]) for row in table.rows])
    except ValueError:
        return None
    return values if np.isfinite(values).all() and (values == np.floor(values)).all() else None


def is_numbering(table: Table, column: int) -> bool:
    """Whether the column runs 1, 2, 3 or 0, 1, 2. Its last cell may be unnumbered."""
    rows = table.take(range(min(len(table.rows) - 1, 1000))) if len(table.rows) > 3 else table
    values = whole_numbers(rows, column)
    if values is None or values.size < 2 or values[0] not in ((0, 1) if values.size > 2 else (1,)):
        return False
    if (np.diff(values) != 1).any():
        return False
    last = table.rows[-1][column].strip()
    return not last.isdecimal() or float(last) == values[0] + len(table.rows) - 1


def is_evenly_spaced(table: Table, column: int) -> bool:
    """Whether the column starts with equal steps, as the ends of intervals usually do."""
    values = whole_numbers(table.take(range(min(len(table.rows), 20))), column)
    return (
        values is not None
        and values.size > 2
        and len(set(np.diff(values))) == 1
        and values[1] > values[0]
    )


def in_numbered_order(table: Table) -> Table:
    """Put the rows in the order of their failure numbers, and point out any that are missing."""
    for column in table.having("index")[:1] or table.having("id")[:1]:
        if (values := whole_numbers(table, column)) is None:
            continue
        order = np.argsort(values, kind="stable")
        steps = np.diff(values[order])
        if (steps == 0).any() and table.roles[column] == "index":
            row = int(order[1:][steps == 0].min())
            raise table.fault(
                row,
                column,
                ", as an earlier row has. Remove the repeat or, if the file holds several "
                "records, choose one with where.",
            )
        if (steps > 1).any() and table.roles[column] == "index" and not table.options.where:
            row = int(order[1:][steps > 1][0])
            table.warn(
                f"The numbers in {table.name(column)} jump at {table.at(row)}. "
                "Check that no row is missing."
            )
        falling = (np.diff(values) < 0).all()
        trusted = table.roles[column] == "index" or (steps == 1).all() or falling
        if trusted and (np.diff(values) < 0).any():
            table.notes.append(f"Put the rows in the order of {table.name(column)}.")
            return table.take(order.tolist())
    return table


def outcomes(table: Table) -> dict[int, tuple[list[str], list[int]]]:
    """For each column of PASS and FAIL or the like: its words for failure, and the other rows."""
    found, known = {}, WORDS["failed"] | WORDS["passed"]
    for column, role in enumerate(table.roles):
        sample = table.sample(column)
        if role != "severity" and 4 * sum(key(c[:20]) in known for c in sample) > 3 * len(sample):
            cells = table.cells(column)
            words = {cell: key(cell) for cell in dict.fromkeys(cells)}
            failed = {cell: None for cell, word in words.items() if word in WORDS["failed"]}
            if failed and not WORDS["passed"].isdisjoint(words.values()):
                found[column] = list(failed), [i for i, c in enumerate(cells) if c not in failed]
    return found


def without_tail(table: Table, column: int, labels: list[int]) -> Table:
    """Drop the unfilled rows of a template, and a last row that is an unlabelled total."""
    cells = table.cells(column)
    size = len(cells)
    while size and not cells[size - 1]:
        size -= 1
    if not size:
        raise DataError(f"There is nothing in {table.name(column)}. Set column to another.")
    table = table.without(
        range(size, len(cells)), f"at the end with nothing in {table.name(column)}"
    )
    unlabelled = [i for i in labels if size > 2 and not table.rows[-1][i].strip()]
    if any(table.rows[-2][i].strip() for i in unlabelled):
        values = numbers(table, column).values
        if np.isclose(values[:-1].sum(), values[-1], rtol=1e-6):
            return table.without([size - 1], "that is the total of the others")
    return table


def note_unused(table: Table, used: list[int | None]) -> None:
    others = [
        i
        for i, role in enumerate(table.roles)
        if i not in used and role not in ("index", "id", "zeros") and table.headings[i]
        if table.holds_numbers(i) or table.holds_dates(i)
    ]
    if others:
        table.notes.append(f"Did not use {table.names(others)}.")


def require_agreement(
    table: Table, gap: int, time: int, gaps: Numbers, times: Numbers
) -> NDArray[np.intp]:
    """Check the gaps against the times, allowing for rounding. Return the rows in time order."""
    order = np.arange(times.values.size)
    order = order[::-1] if times.values[0] > times.values[-1] else order
    scale = 1.0
    if gaps.unit in SECONDS_IN and times.unit in SECONDS_IN:
        scale = SECONDS_IN[gaps.unit] / SECONDS_IN[times.unit]
    steps = np.diff(times.values[order], prepend=0)
    slack = _resolution(times.values, scale != 1) + scale * _resolution(gaps.values, False) / 2
    off = np.abs(steps - scale * gaps.values[order]) > slack + 1e-12 * times.values[order]
    if (off := off | (steps < 0)).any():
        i = int(off.argmax())
        raise DataError(
            f"The columns {table.names([gap, time])} disagree on {table.at(order[i])}: the step is "
            f"{in_full(gaps.values[order[i]])}, but the time moves on by {in_full(steps[i])}. "
            "Correct it, or set column to the one to trust."
        )
    table.notes.append(f"The columns {table.names([gap, time])} agree.")
    return order


def _resolution(values: Floats, converted: bool) -> float:
    """The last decimal place in use. Whole numbers count as exact, unless `converted`."""
    for places in range(10):
        if np.allclose(values, np.round(values, places), rtol=1e-13, atol=0):
            return 1.001 * 10.0**-places if places or converted else 0.0
    return 1e-9
