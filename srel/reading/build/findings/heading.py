"""Find the headings of a table of findings, which may hold no number at all."""

from dataclasses import replace

from srel.errors import DataError
from srel.reading import limits
from srel.reading.build.findings.words import FAULT, FINDER, ID, mark, words
from srel.reading.files.cells import Row
from srel.reading.files.grid import Grid, filled, is_number
from srel.reading.options import Options
from srel.reading.tables import Table
from srel.reading.tables.headings import headed_table
from srel.wording import count


def findings_table(grid: Grid, options: Options) -> Table:
    """The rows below the headings, with titles and repeated headings left out."""
    above, description = 0, ""
    if grid.headings is None and len(grid):
        rows = grid.head()
        above = _first_of_table(rows)
        description = "\n".join(" ".join(filled(row)) for row in rows[:above])
        headings = () if _is_data(rows[above], rows[above + 1 :]) else rows[above]
        width = max(_extent(grid.row(i)) for i in range(above, len(grid)))
        limits.require_cells(len(grid), width)
        body = slice(above + bool(headings), None)
        grid = replace(
            grid,
            cells=grid.cells.take(body),
            numbers=grid.numbers[body],
            headings=(*headings, *[""] * width)[:width],
        )
    if not len(grid):
        raise DataError("There are no rows of data. Give one row for each fault.")
    table = replace(headed_table(grid, options), description=description)
    if above:
        table = table.noting(f"Skipped {count(above, grid.place)} of title above the data.")
    starts = (i for i, cell in enumerate(table.cells(0)) if cell == table.headings[0])
    repeats = [i for i in starts if table.row(i)[: len(table.headings)] == table.headings]
    return table.without(repeats, "repeating the headings")


def _extent(row: Row) -> int:
    return next((i for i in range(len(row), 0, -1) if row[i - 1]), 0)


def _first_of_table(rows: list[Row]) -> int:
    """The first row that is nearly as full as any, or has marks, and is not like "Build: 7"."""
    most = max(len(filled(row)) for row in rows)
    for i, row in enumerate(rows):
        cells = filled(row)
        if not cells or (cells[0].endswith(":") and len(cells) <= 2):
            continue
        marked = (any(row[1:]) or mark(row[0])) and all(mark(cell) is not None for cell in row[1:])
        full = len(cells) >= min(most, max(2, 0.6 * most))
        # Above numbers alone, a title has as many cells as they do.
        is_title = most == 1 and i + 1 < len(rows) and not is_number(filled(rows[i + 1])[0])
        corner = not row[0] and len(cells) == most - 1 == _extent(row) - 1
        if marked or corner or (full and not (is_title and not is_number(cells[0]))):
            return i
    return 0


def _is_data(row: Row, below: list[Row]) -> bool:
    """Whether the first row of a table is already data, so that there are no headings."""
    names = [words(cell) for cell in row if mark(cell) is None]
    if any(rule.fullmatch(name) for name in names for rule in (FAULT, ID, FINDER)):
        return False
    if not row[0] and any(mark(other[0]) is None for other in below):
        return False  # an empty corner, above labels
    marks = [
        i
        for i in range(max(map(len, below), default=len(row)))
        if all(mark("".join(other[i : i + 1])) is not None for other in below)
        and (not below or any("".join(other[i : i + 1]) for other in (row, *below)))
    ]
    if marks:
        return all(mark("".join(row[i : i + 1])) is not None for i in marks)
    return all(map(is_number, filled(row))) or (
        len(row) > 1 and all(mark(cell) is not None for cell in row[1:])
    )
