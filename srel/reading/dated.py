"""The layouts with dates: one row a defect, as trackers export them, or a count for each date."""

import re
import time
from dataclasses import dataclass
from datetime import timedelta

import numpy as np
from numpy.typing import NDArray

from srel.errors import Caution, DataError
from srel.reading.counts import count_columns, main_column, tally
from srel.reading.covariates import measures
from srel.reading.dates import DAY, Dates, bound, dates, moment, spelled
from srel.reading.rows import is_numbering, without_tail
from srel.reading.table import Table
from srel.reading.trackers import note_export, note_rows, note_stray
from srel.reading.vocabulary import WORDS, key
from srel.reading.window import counts_within, note_outside
from srel.records import FailureCounts, Failures, FailureTimes, Floats
from srel.records.quiet import QuietTime
from srel.wording import quoted

_STARTS = re.compile(r"\b(start|begin|commenc|from\b)")
_ENDS = re.compile(r"(\b|week|month|period)end|\bto$|\buntil")
_CALENDAR = (
    "Calendar time is standing in for test effort: a quiet week may mean less testing, "
    "not fewer faults."
)


def date_column(table: Table, tallied: bool = False) -> int | None:
    """The column that says when each defect was found. No other date is ever taken for it.

    If the rows are `tallied`, the dates name intervals, and any heading will do for them.
    """
    dated = [i for i in range(len(table.headings)) if table.holds_dates(i)]
    if tallied and dated:
        starts, ends = _headed(table, _STARTS), _headed(table, _ENDS)
        if len(starts) == 1 and len(dated) == 1 + len(ends):
            return starts[0]
        if len(dated) == 1 and (ends or table.roles[dated[0]] not in ("other_date", "resolved")):
            return dated[0]
    for roles in (
        ("created",),
        ("found", "count", "indicator"),
        ("date", "time", "clock", "period"),
    ):
        found = [i for i in table.having(*roles) if i in dated]
        serial = [i for i in table.numeric(roles[0]) if len(table.sample(i)[0]) > 4]
        if found or serial:
            return table.only(found or serial, "the date on which a defect was found")
        if roles == ("created",) and re.search(r"\d", "".join(_first_cells(table, "created"))):
            return table.having("created")[0]  # its cells will be named as unreadable
    # "Data" is the word for a date in several languages.
    heading = key(table.headings[dated[0]]) if len(dated) == 1 else None
    # A wide table with no headings may be the plain output of gh, whose date is the last update.
    if heading == "data" or (heading == "" and len(table.headings) < 4):
        return dated[0]
    if tallied and dated and table.chosen is not None:  # column is taken, so cannot name a date
        if dated[1:]:
            table.warn(f"Of the dates {table.names(dated)}, took the first. Remove it if wrong.")
        return dated[0]
    if dated:
        raise _no_creation_date(table, f"Nothing shows that {table.name(dated[0])} holds it. ")
    return next(iter(table.having("created", "date")), None)


def _headed(table: Table, words: re.Pattern[str]) -> list[int]:
    """The columns of dates with one of these words in their heading."""
    named = (i for i, heading in enumerate(table.headings) if words.search(key(heading)))
    return [i for i in named if table.holds_dates(i)]


def _first_cells(table: Table, role: str) -> list[str]:
    return [table.sample(i)[0] for i in table.having(role)]


def require_date_column(table: Table) -> int:
    if (column := date_column(table)) is None:
        raise _no_creation_date(table, "")
    return column


def _no_creation_date(table: Table, remark: str) -> DataError:
    return DataError(
        f"A creation date is needed: the date on which each defect was found. {remark}"
        f"The columns are {table.names()}. Export again with the creation date "
        "(Created, createdAt or opendate), or set column to the one that holds it."
    )


def times_of_day(table: Table) -> list[int]:
    """The columns such as "Time found" that go with a column of dates."""
    if not any(map(table.holds_dates, range(len(table.roles)))) and not table.having(
        "created", "found", "date"
    ):
        return []
    return [
        i
        for i in table.having("clock", "time", "found", "created")
        if i != table.chosen and WORDS["elapsed"].isdisjoint(key(table.headings[i]).split())
        if all(re.match(r"([01]?\d|2[0-3]):\d\d|24:00", cell) for cell in table.sample(i))
    ]


def read_dates(table: Table, column: int) -> Dates:
    """Read the column, together with a column of times of day if there is one."""
    clocks = [i for i in times_of_day(table) if i != column]
    apart = len(clocks) == 1 and not any(
        re.search(r"\d:\d", re.sub(r"[T ]00:00(:00)?$", "", cell)) for cell in table.sample(column)
    )
    if apart:
        table.notes.append(f"Took the time of day from {table.name(clocks[0])}.")
    return dates(table, column, clocks[0] if apart else None)


@dataclass(frozen=True)
class Arrivals:
    """The `rows` of an `export` that make up `failures`, oldest first. Moments are in seconds."""

    failures: Failures
    export: Table
    column: int
    rows: NDArray[np.intp]
    seconds: Floats
    origin: float
    end: float | None
    dayfirst: bool | None

    @property
    def table(self) -> Table:
        return self.export.take(self.rows.tolist())


def read_dated(export: Table, column: int, as_of: bool) -> Arrivals:
    """With `as_of`, observation runs to the export's last row, and not to the last one kept."""
    note_export(export)
    passes = export.matching(may_be_empty=as_of)
    has_date = np.array([bool(cell) for cell in export.cells(column)])
    if not (has_date if as_of else has_date & passes).any():
        raise DataError(f"There is nothing in {export.name(column)}. Set column to another.")
    blank = np.flatnonzero(passes & ~has_date).tolist()
    export.without(blank, f"with no date in {export.name(column)}", Caution)
    rows = np.flatnonzero(has_date if as_of else has_date & passes)
    table, passes = export.take(rows.tolist()), passes[rows]
    table.notes.append(f"Read each row as one failure, dated by {table.name(column)}.")
    if table.roles[column] in ("other_date", "resolved"):
        table.warn(
            f"{table.subject(column)} does not look like the date on which a defect was found."
        )
    read = read_dates(table, column)
    if read.monthly:
        raise DataError(
            f"Some dates in {table.name(column)} have no day. Give whole dates, or a column "
            "with the count of failures in each month."
        )
    _require_defect_rows(table, read)
    seconds = read.seconds
    origin, end = _bounds(
        table, read, (seconds[passes] if passes.any() else seconds).min() // DAY * DAY
    )
    if not read.timed and origin % DAY:
        raise DataError("start has a time of day, but the dates have none. Give a plain date.")
    early = seconds < origin
    late = seconds > (np.inf if end is None else end if read.timed else end - DAY)
    if (early | late).all():
        raise DataError(
            f"No row lies between start and end. The dates run from {spelled(seconds.min())} "
            f"to {spelled(seconds.max())}."
        )
    note_outside((early & passes).sum(), (late & passes).sum(), "row", table.notes)
    inside = np.flatnonzero(~early & ~late)
    note_stray(table.take(inside.tolist()), seconds[inside])
    kept = inside[passes[inside]]
    if kept.size:
        note_rows(table.take(kept.tolist()), seconds[kept], read.timed)
    kept = kept[np.argsort(seconds[kept], kind="stable")]
    days = (seconds[kept] - origin) / DAY
    if not read.timed:
        table.notes.append("The dates have no time of day, so they became counts per day.")
    last = seconds.max() + (0 if read.timed else DAY)
    stop = end or last
    note = f"Days count from {spelled(origin)}{' UTC' * read.zoned} to {spelled(stop)}."
    note += " If testing went on after the last row, set end." if end is None else ""
    table.notes.append(QuietTime.of((stop - last) / DAY, note) if stop > last else note)
    table.notes.append(_CALENDAR)
    details: dict = {"unit": "days", "origin": moment(origin), "notes": table.notes}
    failures: Failures
    if read.timed:
        failures = FailureTimes(days, (stop - origin) / DAY, **details)
    else:
        counts = np.bincount(days.astype(int), minlength=int((stop - origin) // DAY))
        failures = FailureCounts(np.arange(1, counts.size + 1), counts, **details)
    return Arrivals(failures, export, column, rows[kept], seconds[kept], origin, end, read.dayfirst)


def _require_defect_rows(table: Table, read: Dates) -> None:
    """Bare dates beside a column of numbers may be a tally: most likely if none repeats."""
    if table.options.layout or read.timed:
        return
    others = [
        i
        for i, role in enumerate(table.roles)
        if role in (None, "event", "unused", "clock", "length") and table.holds_numbers(i)
        if not is_numbering(table, i)
    ]
    if others and not table.having("title", "type", "id", "index"):
        doubt = (
            f'{table.name(others[0])} may count its failures. If so, set layout to "counts" and '
            'column to it; if each row is one failure, set layout to "dates".'
        )
        if read.seconds.size > 3 and np.diff(read.seconds).all():
            raise DataError(f"Each date appears once, so {doubt}")
        table.warn(f"Each row was taken as one failure, but {doubt}")


def dated_bound(table: Table, read: Dates, name: str) -> float | None:
    """`start` or `end` as seconds, if it is given as a date."""
    value = getattr(table.options, name)
    if isinstance(value, float) and re.fullmatch(r"(19|20)\d{6}\.0", str(value)):
        value = str(int(value))
    return bound(name, value, read.dayfirst) if isinstance(value, str) else None


def _bounds(table: Table, read: Dates, first: float) -> tuple[float, float | None]:
    """The clock's zero and the end of observation, as seconds. A number for `end` is in days."""
    options = table.options
    origin, end = dated_bound(table, read, "start"), dated_bound(table, read, "end")
    if origin is None and options.start is not None:
        raise DataError(
            f"start is {options.start:g}, but these data are dated. Give a date such as 2024-02-01."
        )
    origin = first if origin is None else origin
    if end is None and isinstance(options.end, float):
        if options.end > 100_000:
            raise DataError(f"end is {options.end:g} days. Give fewer, or a date like 2024-04-01.")
        end = origin + options.end * DAY
        if 1900 < options.end < 2100 and end > read.seconds.max() + 100 * DAY:
            raise DataError(
                f"end is {options.end:g}, which looks like a year, or a date without quotation "
                'marks. Give a date such as "2024-04-01".'
            )
    if end is not None and end <= origin:
        raise DataError(
            f"end is {quoted(spelled(end))}, which is not after the start, {spelled(origin)}. "
            "Give a later end."
        )
    if end is not None and end > time.time() + DAY:
        table.warn(
            f"end, {spelled(end)}, is in the future, yet time until then counts as failure-free."
        )
    return origin, end


def read_dated_counts(table: Table, column: int, candidates: list[int]) -> FailureCounts:
    plain, running = count_columns(table, candidates)
    table = without_tail(table.filtered(), main_column(plain, running), [column])
    read = read_dates(table, column)
    order = np.argsort(read.seconds, kind="stable")
    table = table.take(order.tolist())
    counts = tally(table, plain, running)
    seconds = read.seconds[order]
    hourly = read.timed and len(set(np.diff(seconds))) == 1 and 0 < seconds[1] - seconds[0] < DAY
    stamps, slots = np.unique(seconds / DAY if hourly else seconds // DAY, return_inverse=True)
    ending = bool(_ENDS.search(key(table.headings[column])))
    edges, filled, period = _periods(stamps, ending, hourly)
    for other in [] if ending or hourly else _headed(table, _ENDS)[:1]:
        last = dates(table, other).seconds // DAY
        if (last > edges[filled[slots] + 1]).any():  # sprints of unequal length
            edges, filled = (
                np.append(stamps, max(last.max(), stamps[-1]) + 1),
                np.arange(stamps.size),
            )
            period = "the time until the next"
    table.notes.append(f"Each date in {table.name(column)} stands for {period}.")
    if table.roles[column] in ("other_date", "resolved") and not (
        ending or column in _headed(table, _STARTS)
    ):
        table.warn(f"{table.subject(column)} does not look like the date on which failures came.")
    for other in times_of_day(table) if stamps.size == slots.size and not hourly else ():
        table.warn(f'If {table.name(other)} is the time spent testing, head it "length".')
    if stamps.size < slots.size:
        table.notes.append("Rows with the same date were added up.")
    absent = edges.size - 1 - stamps.size
    if absent and plain is None:  # the total may have risen at any time since the row before
        edges, filled = np.append(edges[0], edges[filled + 1]), np.arange(stamps.size)
    elif absent:
        tone = str if period == "one day" and absent <= stamps.size else Caution  # or days off
        table.notes.append(tone(f"Took the intervals with no row ({absent:,}) as failure-free."))
    counts = np.bincount(filled[slots], counts, edges.size - 1).astype(float)
    beside = measures(table, [plain, running, column]).into(filled[slots], counts.size)
    origin, end = _bounds(table, read, edges[0] * DAY)
    if origin / DAY < edges[0]:
        table.notes.append("Took the time from start to the first date as failure-free.")
        edges, counts = np.append(origin / DAY, edges), np.append(0, counts)
        beside = beside.into(np.arange(1, counts.size), counts.size)
    first = edges[min(int(np.searchsorted(edges, origin / DAY)), edges.size - 1)]
    table.notes.extend([f"Days count from {spelled(first * DAY)}.", _CALENDAR])
    bounds = origin / DAY - edges[0], None if end is None else end / DAY - edges[0]
    return counts_within(
        edges[1:] - edges[0], counts, bounds, "days", table.notes, beside, moment(first * DAY)
    )


def _periods(days: Floats, ending: bool, hourly: bool) -> tuple[Floats, np.ndarray, str]:
    """The edges of the periods that these days name, each day's period, and what they are."""
    if hourly:
        edges = np.append(days, 2 * days[-1] - days[-2])
        return edges, np.arange(days.size), "the time until the next"
    stamps = days.astype(int).astype("datetime64[D]")
    months = stamps.astype("datetime64[M]")
    if days.size > 1 and any(
        all((moment(day * DAY) + timedelta(shift)).day == 1 for day in days) for shift in (0, 1)
    ):
        edges = (
            np.arange(months[0], months[-1] + np.timedelta64(2, "M"))
            .astype("datetime64[D]")
            .astype(float)
        )
        return edges, (months - months[0]).astype(int), "its calendar month"
    step = int(np.gcd.reduce(np.diff(days).astype(int))) if days.size > 1 else 1
    # Dates that happen to be an even number of days apart are still days.
    step = step if step % 7 == 0 or (days.size > 3 and (np.diff(days) == step).all()) else 1
    edges = np.arange(days[0], days[-1] + step + 1, step) - (step - 1 if ending else 0)
    what = f"the {step} days that it {'ends' if ending else 'begins'}" if step > 1 else "one day"
    return edges, ((days - days[0]) // step).astype(int), what
