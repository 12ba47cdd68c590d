"""A tracker's export as defects: when each came, how grave it is, and whether and when it went."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from srel.errors import DataError
from srel.reading.dated import Arrivals
from srel.reading.dates import DAY, dates
from srel.reading.statuses import closed_rows
from srel.reading.table import Table
from srel.reading.vocabulary import WORDS, key
from srel.records import Defects, FailureCounts, FailureTimes, Floats
from srel.wording import count

_LONGEST_FIXED = 100  # one long description would make every cell of a fixed-width array as long


def defects_of(found: Arrivals) -> Defects:
    table, failures = found.table, found.failures
    resolved, notes = _resolved(found)
    grades = sorted(
        table.having("severity"), key=lambda i: key(table.headings[i]) in WORDS["priority"]
    )
    grades = grades or [i for i, role in enumerate(found.export.roles) if role == "severity"]
    notes += [f"Read {table.name(i)} as the severity." for i in grades[:1]]
    details: dict = {"unit": "days", "origin": failures.origin, "notes": (*failures.notes, *notes)}
    return Defects(
        FailureTimes(failures.times, failures.end, **details)
        if isinstance(failures, FailureTimes)
        else FailureCounts(failures.ends, failures.counts, **details),
        created=(found.seconds - found.origin) / DAY,
        resolved=np.full(len(table.rows), np.nan) if resolved is None else resolved,
        severity=_texts(table, grades[:1]) if grades else None,
        shows_status=resolved is not None,
        columns={
            heading: _texts(table, [i for i, h in enumerate(table.headings) if h == heading])
            for heading in dict.fromkeys(filter(None, table.headings))
        },
    )


def _texts(table: Table, columns: list[int]) -> NDArray[np.str_]:
    """The cells. Where a heading repeats, as Jira's do, a row's values are on separate lines."""
    cells = ["\n".join(filter(None, row)) for row in zip(*map(table.cells, columns), strict=True)]
    is_long = max(map(len, cells), default=0) > _LONGEST_FIXED
    return np.array(cells, np.dtypes.StringDType() if is_long else np.str_)


def _resolved(found: Arrivals) -> tuple[Floats | None, list[str]]:
    """Each defect's day of resolution: infinite if it is open, and NaN if that is not given."""
    export = found.export
    columns = [
        i
        for i, role in enumerate(export.roles)
        if role == "resolved" and i != found.column
        if all(len(cell) > 4 for cell in export.sample(i)[:1])
    ]
    filled = [[bool(cell) for cell in export.cells(i)] for i in columns]
    closed, notes = closed_rows(export, np.any(filled, axis=0) if columns else None)
    if closed is None:
        return None, notes
    ends, timed = np.full(closed.size, np.nan), True
    for column, has in zip(columns, filled, strict=True):
        if not (rows := np.flatnonzero(closed & has)).size:
            continue
        options = replace(export.options, dayfirst=found.dayfirst)
        try:
            read = dates(replace(export.take(rows.tolist()), options=options, notes=[]), column)
        except DataError as error:
            notes.append(f"Did not use {export.name(column)}. {error}")
            continue
        ends[rows], timed = np.fmin(ends[rows], read.seconds), read.timed
        notes.append(f"Read {export.name(column)} as the date on which a defect was resolved.")
    closed, ends = closed[found.rows], ends[found.rows]
    ends = np.where(ends < found.seconds - DAY, np.nan, np.maximum(ends, found.seconds))
    if undated := int((closed & np.isnan(ends)).sum()):
        notes.append(f"No date of resolution is known for {count(undated, 'closed defect')}.")
    if found.end is not None:
        closed = closed & ~(ends > found.end if timed else ends >= found.end)
        notes.append("Defects resolved after end count as open. Severities are as exported.")
    return np.where(closed, (ends - found.origin) / DAY, np.inf), notes
