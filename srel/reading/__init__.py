"""Read failure records and seeding logs from the files that people have.

The stages: `source` turns bytes into a grid of cells, `headings` finds the table in it, `layout`
decides what its columns mean, and `timed`, `counts`, `dated` or `detections` builds the record.
Each stage adds to the record's notes whatever it assumed or left out.
"""

from collections.abc import Mapping, Sequence
from dataclasses import fields
from datetime import date
from typing import Any

from srel.errors import DataError, require_whole
from srel.reading import options, source
from srel.reading.dated import Arrivals
from srel.reading.defects import defects_of
from srel.reading.detections import log_column, read_log
from srel.reading.headings import tabulate
from srel.reading.layout import read_failures
from srel.records import Defects, FailureCounts, Failures, FailureTimes, SeedingLog

__all__ = ["read", "read_any", "read_defects", "read_seeding"]


def read(
    path: Any,
    *,
    layout: str | None = None,
    column: str | int | None = None,
    sheet: str | int | None = None,
    where: str | Sequence[str] | None = None,
    start: float | str | date | None = None,
    end: float | str | date | None = None,
    dayfirst: bool | str | None = None,
    decimal: str | None = None,
    columns: Mapping[str, str | int] | str | Sequence[str] | None = None,
) -> FailureTimes | FailureCounts:
    """Read failures from a CSV, text, Excel or JSON file, or from a pandas DataFrame or Series.

    The record's `notes` say how the file was read and account for every row left out. A file
    that can be read in two ways raises a DataError that names the option to set.

    layout: "gaps", "times", "counts", "cumulative" (running totals of counts) or "dates".
    column: the column to read, by heading or by number from 1.
    sheet: the workbook's sheet, by name or by number from 1.
    where: the rows to keep: "Issue Type=Bug", "A=x|y" for either, "A!=x", or a list of these.
    start, end: the bounds of observation, as times on the file's clock or as dates.
        A date means the midnight that begins it.
    dayfirst: whether 01/02/2024 is the first of February.
    decimal: the decimal mark, "." or ",".
    columns: roles said outright, as {"count": "Bugs", "effort": "Test hours"} or the same as text.

    >>> import srel
    >>> import pandas
    >>> srel.read(pandas.DataFrame({"gap (hours)": [2, 1, 4]}))
    FailureTimes(3 failures in 7 hours)
    """
    checked = options.check(layout, column, sheet, where, start, end, dayfirst, decimal, columns)
    found = _read(path, checked, as_of=False)
    return found.failures if isinstance(found, Arrivals) else found


def _read(path: Any, checked: options.Options, *, as_of: bool) -> Failures | Arrivals:
    with source.naming(path):
        table = tabulate(source.load(path, checked), checked)
        told = checked.layout or checked.column or checked.where
        if not told and (kinds := log_column(table)) is not None:
            raise DataError(
                f"This is a seeding log: {table.name(kinds)} marks faults as real or seeded. "
                "Read it with srel.read_seeding or the seeded-faults notebook, and set seeded to "
                "the number of faults planted."
            )
        return read_failures(table, as_of=as_of)


def read_any(path: Any, **given: Any) -> Defects | Failures:
    """Read a dated list of defects as `read_defects` does, and any other file as `read` does."""
    names = [field.name for field in fields(options.Options)]
    if unknown := given.keys() - set(names):
        raise TypeError(f"There is no reading option {min(unknown)!r}.")
    found = _read(path, options.check(*map(given.get, names)), as_of=True)
    return defects_of(found) if isinstance(found, Arrivals) else found


def read_defects(path: Any, **given: Any) -> Defects:
    """Read a tracker's export, with one row a defect. The options are those of `read`.

    Observation runs to the latest creation date in the whole export, before any filter. With
    `end`, the record is as it stood on that date, as far as the export can show.
    """
    if not isinstance(found := read_any(path, **given), Defects):
        raise DataError(
            f"{source.name_of(path)}: This is not a list of defects with a creation date for each. "
            "Export one from the tracker, or read this file with srel.read."
        )
    return found


def read_seeding(
    path: Any,
    seeded: int | str | None = None,
    *,
    layout: str | None = None,
    column: str | int | None = None,
    sheet: str | int | None = None,
    where: str | Sequence[str] | None = None,
    start: float | str | date | None = None,
    end: float | str | date | None = None,
    dayfirst: bool | str | None = None,
    decimal: str | None = None,
    columns: Mapping[str, str | int] | str | Sequence[str] | None = None,
) -> SeedingLog:
    """Read a log of detections from a program in which `seeded` faults were planted.

    It needs a column of real/seeded (or native/injected, and the like), or a yes/no column
    headed "seeded". A column of times or dates is optional. `seeded` is required. The options
    are those of `read`, except that `column` names the real/seeded column, and that `layout`
    and `start` do not apply.

    >>> import srel
    >>> import pandas
    >>> srel.read_seeding(pandas.DataFrame({"kind": ["real", "seeded", "real"]}), seeded=5)
    SeedingLog(2 real and 1 of 5 seeded faults found)
    """
    checked = options.check(layout, column, sheet, where, start, end, dayfirst, decimal, columns)
    if seeded is None or seeded == "":
        raise DataError("seeded is not set. Give the number of faults that were planted.")
    is_digits = isinstance(seeded, str) and seeded.strip().isdecimal()
    planted = require_whole("seeded", int(seeded) if is_digits else seeded)  # type: ignore[arg-type]
    if checked.layout is not None:
        raise DataError("layout is set, but a seeding log has only one layout. Leave it out.")
    if checked.start is not None:
        raise DataError(
            "start is set, but a seeding log must hold every detection since the faults were "
            "planted. Leave it out."
        )
    with source.naming(path):
        return read_log(tabulate(source.load(path, checked), checked), planted)
