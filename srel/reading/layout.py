"""Decide which layout a table has, once its columns have roles, and hand it to that reader."""

from srel.reading.counts import read_counts
from srel.reading.dated import date_column, read_dated, read_dated_counts, require_date_column
from srel.reading.roles import CLOCKS, COUNTS, DATES, settled
from srel.reading.table import Table
from srel.reading.timed import read_timed
from srel.records import Failures


def read_failures(table: Table) -> Failures:
    layout, chosen = table.options.layout, table.chosen
    if layout == "dates":
        return read_dated(table, require_date_column(table) if chosen is None else chosen)
    table = settled(table)
    if layout in ("gaps", "times"):
        return read_timed(table)
    counts, clocks = table.numeric(*COUNTS), table.numeric(*CLOCKS)
    when = _dating(table, counts, clocks)
    if when is None:
        as_counts = counts and (layout or chosen not in table.numeric("gap", "lapse"))
        return read_counts(table, counts, clocks) if as_counts else read_timed(table)
    # In a list of defects, a column such as "Errors" or "Count" describes each defect.
    if counts and (layout or chosen in counts or not _is_export(table)):
        return read_dated_counts(table, when, counts)
    if others := table.numeric(*COUNTS, "gap", "time"):
        table.notes.append(f"Did not use {table.names(others)}. To go by one, set column.")
    return read_dated(table, when)


def _is_export(table: Table) -> bool:
    return bool(table.having("title") or (table.having("created") and table.having("id")))


def _dating(table: Table, counts: list[int], clocks: list[int]) -> int | None:
    """The column of dates to go by, or None if numbers measure the time, which is better."""
    chosen = table.chosen
    if chosen is not None and (table.holds_dates(chosen) or table.roles[chosen] in DATES):
        return chosen
    is_tracked = table.having("created") and _is_export(table)
    if chosen in clocks or (table.numeric("gap", "time", "lapse") and not is_tracked):
        return None
    if counts and clocks and not table.having("created", "title"):
        return None
    return date_column(table)
