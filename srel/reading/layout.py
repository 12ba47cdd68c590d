"""Decide which layout a table has, and which columns hold it. If two readings fit, ask."""

import re
from dataclasses import replace

import numpy as np

from srel.errors import DataError
from srel.reading.counts import read_counts
from srel.reading.dated import date_column, read_dated, read_dated_counts
from srel.reading.numbers import marks, numbers
from srel.reading.rows import is_numbering
from srel.reading.table import Table
from srel.reading.timed import read_timed
from srel.reading.vocabulary import UNITS, key
from srel.records import Failures

_TIMES = ("gap", "time", "clock", "lapse")
_COUNTS = ("count", "cumulative")


def read_failures(table: Table) -> Failures:
    table = _with_roles(table)
    layout, chosen = table.options.layout, table.chosen
    numeric = [i for i in range(len(table.headings)) if not table.holds_dates(i)]

    def columns(*roles: str) -> list[int]:
        return [i for i in table.having(*roles) if i in numeric]

    counts = [i for i in columns(*_COUNTS) if table.holds_numbers(i) or i == chosen]
    dated = chosen is not None and (
        chosen not in numeric or table.roles[chosen] in ("created", "found", "date")
    )
    if layout == "dates":
        return read_dated(table, chosen if chosen is not None else date_column(table, needed=True))
    if layout in ("gaps", "times"):
        return read_timed(table)
    clocks = [
        i
        for i in columns(*_TIMES, "period", "length")
        if table.roles[i] != "period" or table.holds_numbers(i)
    ]
    # A tracker's own numbers, such as "Time spent", are not a failure record.
    is_export = bool(table.having("created") or (table.having("title") and table.having("type")))
    certain = any(table.holds_numbers(i) for i in columns("gap", "time", "lapse"))
    by_number = not dated and (
        certain
        or (chosen is not None and chosen not in counts)
        or (bool(counts and clocks) and not is_export)
    )
    if not by_number and (when := chosen if dated else date_column(table)) is not None:
        if counts and (layout or chosen in counts or not table.having("title", "type", "id")):
            return read_dated_counts(table, when, counts)
        return read_dated(table, when)
    if counts and (layout or chosen not in columns("gap", "lapse")):
        return read_counts(table, counts, clocks)
    return read_timed(table)


def _with_roles(table: Table) -> Table:
    """Settle from the values, and from the options, the roles that headings leave open."""
    roles, layout, chosen = list(table.roles), table.options.layout, table.chosen
    table = replace(table, roles=roles)
    counting = layout in ("counts", "cumulative")
    keys = [key(heading) for heading in table.headings]
    if {"time", "fault"} <= set(keys) and _is_rsrat(table, keys):
        return table
    for i in table.having("event", *_COUNTS):
        if not table.holds_dates(i):
            roles[i] = _event_role(table, i)
    for i in table.having("found"):
        if table.holds_numbers(i) and all(len(cell) < 5 for cell in table.sample(i)):
            roles[i] = "count"  # "Reported", beside "Week"
    for i in table.having("state"):
        if marks(table, i) is not None and table.having(*_TIMES):
            roles[i] = "indicator"
    if chosen is not None and not table.holds_dates(chosen) and layout != "dates":
        if roles[chosen] not in (*_TIMES, *_COUNTS, "length", "period", "created", "found", "date"):
            others = set(roles[:chosen] + roles[chosen + 1 :])
            by_period = "period" in others or any(map(table.holds_dates, range(len(roles))))
            if (
                counting
                and others.isdisjoint(_COUNTS)
                or (
                    counting
                    and table.holds_numbers(chosen)
                    and by_period
                    and not re.search(r"\d[.,]\d", " ".join(table.sample(chosen)))
                )
            ):
                roles[chosen] = "count"
            elif (
                not layout
                and by_period
                and table.holds_numbers(chosen)
                and all(c.isdigit() for c in table.sample(chosen))
            ):
                raise DataError(
                    f"{table.subject(chosen)} may hold counts per interval or gaps. "
                    'Set layout to "counts", "cumulative", "gaps" or "times".'
                )
            elif others.isdisjoint(_COUNTS):
                roles[chosen] = "lapse"
            else:
                roles[chosen] = "length"
    has_values = table.having(*_COUNTS) if counting else table.having(*_TIMES, *_COUNTS)
    has_dates = table.having("created", "found", "date") or any(
        map(table.holds_dates, range(len(roles)))
    )
    if counting and not table.having(*_TIMES, "period", "length") or not has_values:
        if counting or (not has_dates and layout != "dates") or layout in ("gaps", "times"):
            _name_bare_columns(table)
    return table


def _is_rsrat(table: Table, keys: list[str]) -> bool:
    """Rsrat and pysrat call an interval's length `time`, and flag a failure at its end."""
    time, fault = keys.index("time"), keys.index("fault")
    flag = next((keys.index(name) for name in ("indicator", "type") if name in keys), None)
    if not (table.holds_numbers(time) and table.holds_numbers(fault)) or is_numbering(table, fault):
        return False
    if flag is not None and not table.holds_numbers(flag):
        flag = None
    steps = np.diff(numbers(table, time).values)
    if flag is None and steps.size > 2 and (steps > 0).all():
        table.roles[fault] = "count"
        table.notes.append(
            f"{table.subject(time)} only rises, so it was read as each interval's end. "
            'If it is the length, as in Rsrat, change its heading to "length".'
        )
        return True
    table.notes.append('Read as Rsrat and pysrat do: "time" is the length of each interval.')
    exact = flag is not None and not numbers(table, fault).values.any()
    table.roles[time], table.roles[fault] = ("gap", None) if exact else ("length", "count")
    if flag is not None:
        table.roles[flag] = "indicator"
    return True


def _event_role(table: Table, column: int) -> str | None:
    """A column headed "Failure" or "Failures" may number them, count them or flag them."""
    role, others = table.roles[column], table.having(*_TIMES, "period", "length")
    if table.options.layout in ("counts", "cumulative"):
        return "count" if role == "event" and table.holds_numbers(column) else role
    regular = any(is_numbering(table, i) for i in others) or not others
    if is_numbering(table, column) and (role == "event" or not regular):
        if key(table.headings[column]) not in ("fc", "cfc"):
            for i in table.having("period"):
                table.roles[i] = "clock"
            return "index"
    flags = marks(table, column)
    if flags is not None and (table.having("gap", "lapse") or role == "event"):
        return "count" if regular and not flags[:-1].all() else "indicator"
    if role == "event":
        is_count = table.holds_numbers(column) and not table.having("gap", "lapse", "index")
        return (
            "count"
            if is_count and (others or table.having("date")) and key(table.headings[column]) != "x"
            else None
        )
    return role


def _name_bare_columns(table: Table) -> None:
    """Give roles to columns of numbers whose headings are missing or unknown."""
    roles, layout = table.roles, table.options.layout
    filled = [i for i in range(len(roles)) if table.sample(i)]
    free = [i for i in filled if table.holds_numbers(i) and roles[i] in (None, "period", "length")]
    numbering = [i for i in free[:1] if len(filled) > 1 and is_numbering(table, i)]
    values = [i for i in free if i not in numbering]
    about = key(table.description)
    if about in UNITS and numbering and len(values) > 1 and not any(table.headings):
        # CASRE: the unit, then number, gap and severity, or number, count, length and severity.
        named = ("gap",) if len(values) == 2 else ("count", "length")
        for i, name in zip(values, named, strict=False):
            roles[i] = name
        table.notes.append(f"Read as a CASRE file of {named[0]}s.")
        return
    said = [
        name
        for name, words in (("gap", r"between failure|inter ?failure"), ("count", r"failure count"))
        if re.search(words, about)
    ]
    if layout in ("counts", "cumulative") or (not layout and said == ["count"]):
        if not table.having(*_COUNTS):
            values = [i for i in values if roles[i] is None]
            if len(values) == 2 and not numbering and not table.having(*_TIMES):
                numbering = [values.pop(0)]
            if (column := table.only(values, "the counts")) is None:
                raise DataError(f"No column holds counts. The columns are {table.names()}.")
            roles[column] = "count"
        elif not numbering and not any(table.headings):
            numbering = [i for i in values if i < table.having(*_COUNTS)[0]][:1]
        for i in numbering:
            roles[i] = roles[i] or "period"
        return
    if len(values) == 2 and _restate(table, *values):
        roles[values[0]], roles[values[1]] = "gap", "time"
    elif len(values) == 2 and _restate(table, *values[::-1]):
        roles[values[1]], roles[values[0]] = "gap", "time"
    elif len(values) == 1 and (layout or not table.having("title", "type", "state", "other_date")):
        roles[values[0]] = "gap" if said == ["gap"] and not layout else "lapse"
    elif len(filled) == 1 and not table.headings[filled[0]] and not table.holds_dates(filled[0]):
        roles[filled[0]] = "lapse"  # so that the first cell that is no number gets named
        return
    else:
        date_column(table, needed=bool(table.having("title", "type", "state")))
        commas = table.separator == "," and len(filled) == 2 and not any(table.headings)
        raise DataError(
            f"No heading says where the failures are. The columns are {table.names()}. "
            'Set column to the one to read, and layout to "gaps", "times", "counts" or "dates".'
            + (' If each line is one number with a decimal comma, set decimal to ",".' * commas)
        )
    sample = table.sample(values[0])
    could_count = all(cell.isdigit() and len(cell) < 4 for cell in sample)
    if (numbering or table.having("period")) and could_count and not layout and said != ["gap"]:
        if any(roles[i] != "index" for i in numbering) or "period" in roles:
            raise DataError(
                f"{table.subject(values[0])} may hold gaps between failures or counts "
                'per interval. Set layout to "gaps", "times", "counts" or "cumulative".'
            )
    for i in numbering:
        roles[i] = "index"


def _restate(table: Table, gaps: int, times: int) -> bool:
    total = np.cumsum(numbers(table, gaps).values)
    return len(table.rows) > 2 and np.allclose(total, numbers(table, times).values)
