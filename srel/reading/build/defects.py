"""A tracker's export as defects: when each came, how grave it is, and whether and when it went."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from srel.errors import Caution, DataError
from srel.reading.build.dated import Arrivals, arrivals
from srel.reading.build.statuses import closed_rows, resolved_columns
from srel.reading.columns.reading import Reading
from srel.reading.files.cells import Flags
from srel.reading.tables.dates import DAY, dates
from srel.reading.tables.filters import conditions, parts, passing
from srel.reading.vocabulary import WORDS, key
from srel.records import Defects, FailureCounts, FailureTimes, Floats
from srel.wording import count, quoted

_LONGEST_FIXED = 100  # one long description would make every cell of a fixed-width array as long


def defects(export: Reading, column: int) -> Defects:
    found = arrivals(export, column, as_of=True)
    kept, failures = export.take(found.rows), found.failures
    closed, notes = closed_rows(export)
    resolved = np.full(len(kept), np.nan)
    if closed is not None:
        notes += _doubts_of_filters(export, closed)
        resolved = _resolved(export, closed, found, notes)
    grades = sorted(
        export.having("severity"), key=lambda i: key(export.headings[i]) in WORDS["priority"]
    )
    grades, others = grades[:1], grades[1:]
    others += [i for i in export.having("labels") if key(export.headings[i]) in WORDS["tags"]]
    others = [] if export.said("severity") else others
    notes += [f"Read {export.name(i)} as the severity." for i in grades]
    details: dict = {"unit": "days", "origin": failures.origin, "notes": (*failures.notes, *notes)}
    return Defects(
        FailureTimes(failures.times, failures.end, **details)
        if isinstance(failures, FailureTimes)
        else FailureCounts(failures.ends, failures.counts, **details),
        created=(found.seconds - found.origin) / DAY,
        resolved=resolved,
        severity=_texts(kept, grades) if grades else None,
        flags=_texts(kept, others) if others else None,
        shows_status=closed is not None,
        columns={
            heading: _texts(kept, [i for i in kept.columns if kept.headings[i] == heading])
            for heading in dict.fromkeys(filter(None, kept.headings))
        },
    )


def _texts(kept: Reading, columns: list[int]) -> NDArray[np.str_]:
    """The cells. A row's several values, such as its labels, are on separate lines."""
    rows = list(zip(*map(kept.cells, columns), strict=True))
    lines = {
        row: "\n".join(
            part
            for i, cell in zip(columns, row, strict=True)
            for part in parts(kept, i, cell)
            if part
        )
        for row in set(rows)
    }
    cells = [lines[row] for row in rows]
    is_long = max(map(len, cells), default=0) > _LONGEST_FIXED
    return np.array(cells, np.dtypes.StringDType() if is_long else np.str_)


def _doubts_of_filters(export: Reading, closed: Flags) -> list[str]:
    """The newest defects are still open, so a filter such as Resolution=Fixed fakes growth."""
    doubts = []
    for condition in conditions(export):
        if export.roles[condition.columns[0]] in (
            "state",
            "state_category",
            "resolution",
            "reason",
            "resolved",
        ):
            passes = passing(export, condition)[0]
            for rows, state in ((~closed, "open"), (closed, "closed")):
                if rows.any() and not passes[rows].any():
                    doubt = f"The filter {quoted(condition.text)} leaves out every {state} defect."
                    cure = (
                        "They were failures too: leave out only duplicates and the like, with !=."
                    )
                    doubts.append(f"{doubt} {cure}")
    return list(map(Caution, doubts))


def _resolved(export: Reading, closed: Flags, found: Arrivals, notes: list[str]) -> Floats:
    """Each kept defect's day of resolution: infinite if it is open, and NaN if not given."""
    ends, timed = np.full(closed.size, np.nan), True
    dated = replace(export, options=replace(export.options, dayfirst=found.dayfirst))
    for column in resolved_columns(export):
        if not (rows := np.flatnonzero(closed & export.body.is_filled(column))).size:
            continue
        try:
            read = dates(dated.take(rows), column)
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
    return np.where(closed, (ends - found.origin) / DAY, np.inf)
