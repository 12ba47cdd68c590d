"""Decide which layout a table has, once its columns have roles, and hand it to that reader."""

from srel.errors import DataError
from srel.reading.counts import read_counts
from srel.reading.dated import (
    Arrivals,
    date_column,
    read_dated,
    read_dated_counts,
    require_date_column,
    times_of_day,
)
from srel.reading.dates import with_whole_years
from srel.reading.roles import CLOCKS, COUNTS, DATES, settled
from srel.reading.rows import outcomes
from srel.reading.table import Table
from srel.reading.timed import read_timed
from srel.reading.vocabulary import effort_rank
from srel.records import Failures
from srel.wording import count, quoted


def read_failures(table: Table, *, as_of: bool = False) -> Failures | Arrivals:
    layout, chosen = table.options.layout, table.chosen
    _require_failures(table)
    if layout == "dates":
        return read_dated(table, require_date_column(table) if chosen is None else chosen, as_of)
    for column in table.having("period", "date", "clock"):
        table = with_whole_years(table, column)
    table = settled(table)
    if layout in ("gaps", "times"):
        return read_timed(table)
    counts, of_day = table.numeric(*COUNTS), times_of_day(table)
    clocks = [i for i in table.numeric(*CLOCKS) if i not in of_day]
    if counts and any(map(table.holds_dates, range(len(table.roles)))):  # hours are then effort
        spent = [i for i in table.numeric("clock") if effort_rank(table.headings[i])]
        clocks = [i for i in clocks if i == chosen or i not in spent]
    # In a list of defects, a column such as "Errors" or "Count" describes each defect.
    tallied = bool(counts and (layout or chosen in counts or not _is_export(table)))
    when = _dating(table, counts, clocks, tallied)
    if when is None:
        as_counts = counts and (layout or chosen not in table.numeric("gap", "lapse"))
        return read_counts(table, counts, clocks) if as_counts else read_timed(table)
    if tallied:
        return read_dated_counts(table, when, counts)
    if others := [i for i in table.numeric(*COUNTS, "gap", "time") if i not in of_day]:
        table.notes.append(f"Did not use {table.names(others)}. To go by one, set column.")
    return read_dated(table, when, as_of)


def _require_failures(table: Table) -> None:
    """A log of test runs has rows that passed. In a list of defects they may be retests."""
    filtered = {i for rule in table.options.where for i in table.find(rule.column, "where")}
    for column, (failed, others) in outcomes(table).items():
        if column in filtered or table.having("indicator", "censored"):
            continue
        where = quoted(f"{table.headings[column] or column + 1}={'|'.join(failed)}")
        doubt = (
            f"By {table.name(column)}, {count(len(others), 'row')} may be no failure, first "
            f"{table.at(others[0])}. To keep only failures, set where to {where}"
        )
        layouts = '"gaps" or "times"'
        if any(map(table.holds_dates, range(len(table.roles)))):
            doubt, layouts = f"{doubt}, and start and end to the bounds of testing", '"dates"'
        if not (table.options.layout or _is_export(table) or table.numeric(*COUNTS)):
            raise DataError(f"{doubt}. If every row is a failure, set layout to {layouts}.")
        table.warn(f"{doubt}.")


def _is_export(table: Table) -> bool:
    return bool(table.having("title") or (table.having("created") and table.having("id")))


def _dating(table: Table, counts: list[int], clocks: list[int], tallied: bool) -> int | None:
    """The column of dates to go by, or None if numbers measure the time, which is better."""
    chosen = table.chosen
    if chosen is not None and (table.holds_dates(chosen) or table.roles[chosen] in DATES):
        return chosen
    is_tracked = table.having("created") and _is_export(table)
    is_timed = any(table.roles[i] in ("gap", "time", "lapse") for i in clocks)
    if chosen in clocks or (is_timed and not is_tracked):
        return None
    if counts and clocks and not table.having("created", "title"):
        return None
    return date_column(table, tallied)
