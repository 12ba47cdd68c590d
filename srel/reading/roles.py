"""Settle what each column holds where its heading leaves that open. If two readings fit, ask."""

import re
from dataclasses import replace

import numpy as np

from srel.errors import DataError
from srel.reading import limits
from srel.reading.dated import require_date_column
from srel.reading.grid import Row, filled
from srel.reading.numbers import marks, numbers
from srel.reading.rows import is_evenly_spaced, is_numbering
from srel.reading.table import Table
from srel.reading.vocabulary import UNITS, key

TIMES = ("gap", "time", "clock", "lapse")
CLOCKS = (*TIMES, "period", "length")
COUNTS = ("count", "cumulative")
DATES = ("created", "found", "date")


def settled(table: Table) -> Table:
    """The table with the roles that its values and the options call for."""
    table = _unwrapped(replace(table, roles=list(table.roles)))
    if _as_rsrat(table):
        return table
    _by_values(table)
    _by_choice(table)
    if not (
        table.having(*COUNTS, "title", "gap", "time")
        or table.options.layout
        or table.options.column
    ):
        for i in [i for i, role in enumerate(table.roles) if role in COUNTS]:
            raise DataError(f"{table.subject(i)} is empty. Fill it in, or remove it.")
    columns = range(len(table.headings))
    is_dated = table.numeric("created") or any(map(table.holds_dates, columns))
    is_dated = is_dated or any(len(table.sample(i)[0]) > 4 for i in table.having(*DATES))
    if _is_counting(table) or (table.numeric(*COUNTS) and not table.options.layout):
        _bare_counts(table)
    elif not table.having(*TIMES) and (table.options.layout or not is_dated):
        _bare_times(table)
    return table


def _unwrapped(table: Table) -> Table:
    """Make one column of a list of gaps or times that was printed several to a line."""
    width = len(table.headings)
    if table.options.layout not in ("gaps", "times") or table.chosen is not None or width < 3:
        return table
    if any(table.headings) or len(table.numeric(None)) < width or is_numbering(table, 0):
        return table
    rows = [filled(row) for row in table.rows]
    holes = any(
        "".join(row[len(cells) :]).strip() for row, cells in zip(table.rows, rows, strict=True)
    )
    if holes or table.options.where or (width < 5 and len(rows[-1]) == width):
        return table
    table.warn("Read the numbers as one list, line by line. If they stand in columns, set column.")
    places = [number for number, row in zip(table.numbers, rows, strict=True) for _ in row]
    limits.require_rows(len(places))
    cells: list[Row] = [(cell,) for row in rows for cell in row]
    return replace(table, headings=("",), roles=[None], rows=cells, numbers=places)


def _is_counting(table: Table) -> bool:
    return table.options.layout in ("counts", "cumulative")


def _says_gaps(table: Table) -> bool:
    return bool(re.search(r"between failure|inter ?failure", key(table.description)))


def _as_rsrat(table: Table) -> bool:
    """Rsrat and pysrat call an interval's length `time`, and flag a failure at its end."""
    found = {key(table.headings[i]): i for i in table.numeric(*set(table.roles))}
    if not {"time", "fault"} <= found.keys() or table.options.layout == "times":
        return False
    time, fault, flag = found["time"], found["fault"], found.get("indicator", found.get("type"))
    if is_numbering(table, fault) and flag is None:
        return False
    steps = np.diff(numbers(table, time).values)
    if flag is None and steps.size > 2 and (steps > 0).all():
        table.warn(
            f"{table.subject(time)} only rises, so it was not read as Rsrat's interval lengths. "
            'If it holds lengths, change its heading to "length".'
        )
        return False
    table.notes.append('Read as Rsrat and pysrat do: "time" is the length of each interval.')
    exact = flag is not None and not numbers(table, fault).values.any()
    table.roles[time], table.roles[fault] = ("gap", "zeros") if exact else ("length", "count")
    if flag is not None:
        table.roles[flag] = "indicator"
    return True


def _by_values(table: Table) -> None:
    for i in table.numeric("lapse") if _says_gaps(table) else ():
        table.roles[i] = "gap"
    per_period = table.having("period", "date") or _is_counting(table)
    for i in table.numeric("found") + (table.numeric("created") if per_period else []):
        if all(len(cell) < 5 for cell in table.sample(i)):
            # "Reported" beside "Week" is a count, but "Open" is the backlog.
            table.roles[i] = None if key(table.headings[i]) == "open" else "count"
    for i in table.numeric("date"):
        if all(len(cell) < 5 for cell in table.sample(i)):
            table.roles[i] = "period"  # days, numbered
    for i in table.having("event", *COUNTS):
        if not table.holds_dates(i):
            table.roles[i] = _event_role(table, i)
    for i in table.having("state"):
        if table.having(*TIMES) and (flags := marks(table, i)) is not None and flags[:-1].all():
            table.roles[i] = "indicator"


def _event_role(table: Table, column: int) -> str | None:
    """A column headed "Failure" or "Failures" may number them, count them or flag them."""
    role, clocks = table.roles[column], table.numeric(*CLOCKS)
    singular, gaps = role == "event", table.numeric("gap", "lapse")
    if _is_counting(table) or key(table.headings[column]) in ("fc", "cfc"):
        return "count" if singular and table.holds_numbers(column) else role
    stepped = any(is_numbering(table, i) or is_evenly_spaced(table, i) for i in clocks)
    counts_up = len(table.rows) > 2 and table.sample(column)[0] == "1" and not stepped
    if is_numbering(table, column) and (singular or (clocks and counts_up)):
        if not singular:
            table.warn(
                f"{table.subject(column)} runs 1, 2, 3, so it was taken to number the failures. "
                'If it counts them, set layout to "counts".'
            )
        for i in table.numeric("period"):
            table.roles[i] = "clock"  # the day on which each numbered failure came
        return "index"
    flags = marks(table, column)
    if gaps and key(table.headings[column]) in ("error", "bug", "n"):
        return None  # it describes the failure
    if flags is not None and (gaps or (singular and clocks)):
        return "count" if stepped and not flags[:-1].all() else "indicator"
    if not singular:
        return role
    is_count = table.holds_numbers(column) and not (gaps or table.having("index"))
    if is_count and clocks and not stepped and len(set(table.cells(column))) == len(table.rows) > 3:
        return "index"  # no two alike: numbers, with some missing or out of order
    return "count" if is_count and (clocks or table.having("date")) else None


def _by_choice(table: Table) -> None:
    """Give a role to the column that the user chose, if its heading gives none that fits."""
    column, layout = table.chosen, table.options.layout
    if column is None or table.holds_dates(column):
        return
    if table.roles[column] in (*DATES, *COUNTS) and layout not in ("gaps", "times"):
        return
    if table.roles[column] in CLOCKS and (
        table.roles[column] in TIMES or (table.numeric(*COUNTS) and layout not in ("gaps", "times"))
    ):
        return
    per_period = table.having("period") or any(map(table.holds_dates, range(len(table.roles))))
    if _is_counting(table):
        table.roles[column] = "count"
    elif not layout and not table.holds_numbers(column) and table.sample(column):
        raise table.fault(0, column, ", which is neither a number nor a date. Correct column.")
    elif not layout and (table.numeric(*COUNTS) or (per_period and _could_count(table, column))):
        raise _gaps_or_counts(table, column)
    else:
        table.roles[column] = "lapse"


def _could_count(table: Table, column: int) -> bool:
    return all(cell.isdigit() and len(cell) < 4 for cell in table.sample(column))


def _gaps_or_counts(table: Table, column: int) -> DataError:
    return DataError(
        f"{table.subject(column)} may hold gaps between failures or counts per interval. "
        'Set layout to "gaps", "times", "counts" or "cumulative".'
    )


def _unnamed(table: Table) -> tuple[list[int], list[int]]:
    """The columns of numbers with no sure role: the one that numbers the rows, and the rest."""
    free = table.numeric(None, "period", "length")
    numbering = [i for i in free if len(table.numeric(*set(table.roles))) > 1][:1]
    numbering = [i for i in numbering if is_numbering(table, i)]
    return numbering, [i for i in free if i not in numbering]


def _bare_counts(table: Table) -> None:
    """Find the counts, or the intervals beside them, under headings missing or unknown."""
    if _as_casre(table):
        return
    numbering, values = _unnamed(table)
    values = [i for i in values if table.roles[i] is None]
    has_clock = table.having(*CLOCKS) or any(map(table.holds_dates, range(len(table.roles))))
    if not has_clock and not numbering and len(values) + len(table.numeric(*COUNTS)) > 1:
        first = [i for i in values[:1] if all(i < j for j in table.numeric(*COUNTS))]
        for i in first:  # the intervals' ends come before their counts
            table.roles[i] = "time"
            values.remove(i)
    if not table.numeric(*COUNTS):
        if (column := table.only(values, "the counts")) is None:
            raise DataError(f"No column holds counts. The columns are {table.names()}. Set column.")
        table.roles[column] = "count"
    for i in numbering if not has_clock else ():
        table.roles[i] = "period"


def _as_casre(table: Table) -> bool:
    """The unit on a line; then number, gap and severity, or number, count, length and severity."""
    numbering, values = _unnamed(table)
    if any(table.headings) or not (key(table.description) in UNITS and numbering and values[1:]):
        return False
    named = ("gap",) if len(values) == 2 and not _is_counting(table) else ("count", "length")
    for i, name in zip(values, named, strict=False):
        table.roles[i] = name
    table.notes.append(f"Read as a CASRE file of {named[0]}s.")
    return True


def _bare_times(table: Table) -> None:
    """Find the gaps or times under headings missing or unknown."""
    layout, about = table.options.layout, key(table.description)
    says_gaps = _says_gaps(table)
    if _as_casre(table):
        return
    if not (layout or says_gaps) and re.search(r"failure counts?\b|failures per", about):
        return _bare_counts(table)
    numbering, values = _unnamed(table)
    for i in numbering:
        table.roles[i] = table.roles[i] or "index"
    for gap, time in (values, values[::-1]) if len(values) == 2 < len(table.rows) else ():
        if np.allclose(numbers(table, gap).values.cumsum(), numbers(table, time).values):
            table.roles[gap], table.roles[time] = "gap", "time"
            return
    is_export = table.having("title", "state", "other_date", "resolved", *DATES)
    if len(table.headings) == 1 and not (values or table.roles[0]):
        values = [0]  # so that the first cell that is no number gets named
    is_list = len(table.rows) == 1 < len(table.headings) and not any(table.headings)
    if len(values) != 1 or is_list or (is_export and not layout):
        raise _nothing_found(table)
    if numbering and _could_count(table, values[0]) and not (layout or says_gaps):
        raise _gaps_or_counts(table, values[0])
    if table.headings[values[0]] and not layout:
        table.notes.append(f"The heading of {table.name(values[0])} does not say what it holds.")
    elif not layout and table.rows[0] == ("0",):
        table.warn("The first 0 was read as a value. If it is a heading, remove it.")
    table.roles[values[0]] = "gap" if says_gaps and not layout else "lapse"


def _nothing_found(table: Table) -> DataError:
    for i, role in enumerate(table.roles):
        if role in (*TIMES, *COUNTS, *DATES) and not table.sample(i):
            return DataError(f"{table.subject(i)} is empty. Fill it in, or set column to another.")
        if role in COUNTS:
            return table.fault(0, i, ", which is not a count. Correct it, or set column.")
    if table.having("title", "type", "state", *DATES) and not table.options.layout:
        require_date_column(table)
    commas = table.separator == "," and table.headings == ("", "")
    wrapped = len(table.headings) > 4 and not (any(table.headings) or table.options.layout)
    return DataError(
        f"No heading says where the failures are. The columns are {table.names()}. "
        'Set column to the one to read, and layout to "gaps", "times", "counts" or "dates".'
        + ' If each line is one number with a decimal comma, set decimal to ",".' * commas
        + " If the numbers are one list, several to a line, set only layout." * wrapped
    )
