"""The sizes past which a file is refused. Below them, time and memory grow linearly."""

from srel.errors import DataError

BYTES = 200_000_000
ROWS = 2_000_000
CELLS = 50_000_000  # of a sheet or a JSON table, empty cells included
DEPTH = 100
PREAMBLE = 200  # the rows searched for headings


def require_bytes(size: int, state: str = "") -> None:
    if size > BYTES:
        raise DataError(
            f"The file is {size / 1e6:,.1f} MB{state}, and the limit is {BYTES / 1e6:g} MB. "
            "Export only the columns that are needed."
        )


def require_rows(count: int) -> None:
    if count > ROWS:
        raise DataError(
            f"There are more than {ROWS:,} rows, which is the limit. "
            "Give a shorter period, or counts per interval."
        )


def require_cells(rows: int, columns: int) -> None:
    if rows * columns > CELLS:
        raise DataError(
            f"The table spans {rows:,} rows and {columns:,} columns, and the limit is {CELLS:,} "
            "cells. Delete stray cells far from the data, and columns that are not needed."
        )
