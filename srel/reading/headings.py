"""From a grid to a table: find the headings, and the rows of data below them."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

from srel.errors import DataError
from srel.reading import limits
from srel.reading.grid import Grid, Row, filled, is_date, is_value
from srel.reading.non_data_rows import (
    RULER,
    note_empty_rows,
    total_label,
    without_asides,
    without_totals,
)
from srel.reading.options import Options
from srel.reading.table import Table
from srel.reading.vocabulary import UNITS, WORDS, key, label, role
from srel.wording import count

_DESCRIBED = re.compile(r"(?im)^[#\s]*col(?:umn)?\.? ?(\d{1,2}) ?[:=] *(\S.*)$")


def tabulate(grid: Grid, options: Options) -> Table:
    headings, first, description = grid.headings, 0, ""
    if headings is None:
        grid = _upright(grid)
        headings, first, description = _head(grid, options)
    table = Table(
        headings=tuple(heading.strip() for heading in headings),
        roles=[],
        rows=grid.rows[first:],
        numbers=grid.numbers[first:],
        place=grid.place,
        separator=grid.separator,
        description=description,
        options=options,
        notes=grid.notes,
    )
    if grid.headings is None:
        note_empty_rows(table, grid.numbers[max(first - bool(headings), 0) :])
        table = _unstacked(_squared(without_asides(table, grid.ends_mid_line), grid))
    table = without_totals(table)
    limits.require_rows(len(table.rows))
    if not table.rows or not table.headings:
        raise DataError("There are no rows of data. Give one row for each failure or interval.")
    return _as_named(replace(table, roles=[role(heading) for heading in table.headings]))


def _as_named(table: Table) -> Table:
    """Give the columns the roles that the user named, and take those roles from any others."""
    options = table.options
    named = {role: table.find(name, "columns")[0] for role, name in options.columns}
    roles = [None if role in named else role for role in table.roles]
    for name, column in named.items():
        roles[column] = name
    layouts = {"count": "counts", "cumulative": "cumulative", "gap": "gaps", "created": "dates"}
    for name in [name for name in layouts if name in named][:1]:
        chosen = options.column or str(named[name] + 1)
        options = replace(options, layout=options.layout or layouts[name], column=chosen)
    return replace(table, roles=roles, options=options)


def _upright(grid: Grid) -> Grid:
    """Turn a table whose headings run down its left side, with a column for each failure."""
    rows = [row for row in grid.rows[:12] if len(filled(row)) > 1]
    if not rows or len(grid.rows) > 12 or len(set(map(len, rows))) > 1 or len(rows[0]) < 4:
        return grid
    stop = -1 if key(rows[0][-1]) in WORDS["total"] | WORDS["statistic"] else None
    if not all(role(row[0].strip()) and all(map(is_value, filled(row[1:stop]))) for row in rows):
        return grid
    columns = list(zip(*rows, strict=True))
    numbers = [number for number, column in enumerate(columns, 1) if filled(column)]
    grid.notes.append("The table runs across the page, so its columns were read as rows.")
    return replace(grid, rows=[columns[n - 1] for n in numbers], numbers=numbers, place="column")


def _is_spoilt(cell: str) -> bool:
    """Whether the cell is a value gone wrong, such as "n/a" or "~7", and so no heading."""
    words = key(cell[:40]).split()
    return " ".join(words) in WORDS["missing"] or (
        any(map(str.isdigit, words)) and all(w.isdigit() or w in WORDS["about"] for w in words)
    )


def _is_units(row: Row) -> bool:
    words = {word for cell in row for word in key(cell).split()} - WORDS["filler"]
    return words <= UNITS.keys() | {"calendar", "time"} and not any(c.startswith("#") for c in row)


def _head(grid: Grid, options: Options) -> tuple[Row, int, str]:
    """The headings, the index of the first row of data, and the text above the headings."""
    rows = grid.rows[: limits.PREAMBLE]
    if len(rows) > 1 and rows[0] == ("", "0") and rows[1][0]:  # an unnamed Series, from to_csv
        return ("index" if rows[1][0].isdecimal() else "", ""), 1, ""
    data = _data_rows(rows)
    widths = Counter(len(filled(row)) for row, datum in zip(rows, data, strict=True) if datum)
    width = widths.most_common(1)[0][0] if widths else 1
    top = _heading_row(rows, data, width, options.column)
    if top is None:
        leads = (i for i, row in enumerate(rows) if data[i] and _leads_data(row, width))
        above = first = next(leads, data.index(True) if any(data) else 0)
        headings: Row = ()
    else:
        above, first, headings = top, top + 1, rows[top]
        while first < len(rows) - 1 and not data[first] and _is_units(rows[first]):
            headings = _with_units(headings, rows[first], grid.separator)
            first += 1
    description = "\n".join(" ".join(filled(row)) for row in rows[:above])
    if described := {int(n): text.strip() for n, text in _DESCRIBED.findall(description)}:
        headings = headings or tuple(described.get(n + 1, "") for n in range(max(described)))
    if above:
        grid.notes.append(
            f"Skipped {count(above, grid.place)} of title or description above the data."
        )
    return headings, first, description


def _data_rows(rows: list[Row]) -> list[bool]:
    """Which rows hold a number, a date or, in a seeding log, a label or a yes or no."""
    cells = [filled(row)[:200] for row in rows]
    valued = [any(map(is_value, row)) or (len(row) == 1 and _is_spoilt(row[0])) for row in cells]
    shortest = 2 if any(valued) else 1  # beside numbers, "n" or "s" is a heading or a unit
    labelled = [any(len(c) >= shortest and label(c) is not None for c in row) for row in cells]
    if not any(labelled):
        return valued
    first = labelled.index(True)
    answers = WORDS["yes"] | WORDS["no"] | {""}
    for column, cell in enumerate(rows[first]):
        below = [key("".join(row[column : column + 1])) for row in rows[first + 1 : first + 3]]
        asks = len(cell) > 1 and label(cell) is not None and not valued[first]
        if asks and below and answers.issuperset(below):
            return valued[: first + 1] + [True] * (len(rows) - first - 1)  # "seeded" is a heading
    if sum(labelled) == 1 and any(valued):
        return valued
    return [a or b for a, b in zip(valued, labelled, strict=True)]


def _leads_data(row: Row, width: int) -> bool:
    """Without headings, the data start at the first row that is not like "Build: 42"."""
    cells = filled(row)
    return is_value(cells[0]) or (len(cells) >= width and not cells[0].endswith(":"))


def _heading_row(rows: list[Row], data: list[bool], width: int, column: str | None) -> int | None:
    """The row of text above the data with the most known headings; the last, on a tie."""
    best, top, run = (0, 0), None, 0
    for i, row in enumerate(rows):
        cells = filled(row)
        is_position = str(column) in map(str, range(1, len(row) + 1))
        if not cells or RULER.fullmatch("".join(cells)):
            continue
        if column in cells and not (data[i] and is_position):
            return i
        known = sum(role(cell) is not None for cell in cells[:200])
        # A wide row of headings may have a few that are numbers, such as years.
        nearly = best[0] < 2 < known and 4 * sum(map(is_value, cells)) < len(cells)
        if data[i] and (not nearly or any(map(is_date, cells))):
            run += 1
            if run >= 3 and (top is not None or is_value(cells[0])):
                break
            below = [cell for other in rows[i + 1 : i + 2] for cell in filled(other)]
            is_year = top is None and len(cells) == 1 and below and all(map(role, below))
            if is_value(cells[0]) and len(cells) >= width and not is_year:
                break
            continue
        run = 0
        if _DESCRIBED.match(" ".join(cells)):  # so whatever came before was a title
            best, top = (0, 0), None
            continue
        # A lone cell at the left of a wider table is a title.
        is_title = len(cells) == 1 < width and (bool(row[0].strip()) or not known)
        if is_title or (best[0] and _is_units(row)):
            continue
        if (known, min(len(cells), width)) >= best and (
            top is None or any(data) or known > best[0]
        ):
            best, top = (known, min(len(cells), width)), i
    return top


def _with_units(headings: Row, units: Row, separator: str | None) -> Row:
    if separator == " ":  # aligned by eye: it goes with the time
        timed = [role(heading) in ("clock", "time", "gap") for heading in headings]
        units = tuple(" ".join(units) if is_time else "" for is_time in timed)
    named = [
        next((UNITS[word] for word in key(cell).split() if word in UNITS), "") for cell in units
    ]
    return tuple(
        f"{heading} ({named[i]})" if named[i : i + 1] not in ([], [""]) else heading
        for i, heading in enumerate(headings)
    )


def _squared(table: Table, grid: Grid) -> Table:
    """Give every row one cell for each heading. A row too long or cut short is an error."""
    sizes = Counter(map(len, table.rows))
    named = len(table.headings)
    width = max([named, *sizes])
    limits.require_cells(len(table.rows), width)
    if grid.separator and 0 < named < width:
        for i, row in enumerate(table.rows):
            if "".join(row[named:]).strip() and not total_label(row):
                raise DataError(
                    f"{table.at(i).capitalize()} has {len(row)} cells, but there are "
                    f"{count(named, 'heading')}. Put quotation marks round any cell that holds "
                    "the separator, and give every column a heading."
                )
    if grid.ends_mid_line and grid.separator != " " and len(table.rows) > 2:
        last = table.rows[-1]
        alone = sizes[len(last)] == 1 and len(last) == min(sizes) < named
        if alone and table.numbers[-1] == grid.numbers[-1] and not total_label(last):
            raise DataError(
                f"The file stops in the middle of {table.at(-1)}, so it seems truncated. "
                "Export it again, or complete that line."
            )
    rows = table.rows
    if set(sizes) != {width}:
        rows = [row + ("",) * (width - len(row)) for row in rows]
    return replace(table, headings=table.headings + ("",) * (width - named), rows=rows)


def _unstacked(table: Table) -> Table:
    """Join the panels of a long table that was printed side by side, if its count runs on."""
    columns = [i for i, heading in enumerate(table.headings) if heading]
    names = [key(table.headings[i]) for i in columns]
    size = len(set(names))
    if not (1 < size < len(names) <= 40 and names == names[:size] * (len(names) // size)):
        return table
    panels = [columns[i : i + size] for i in range(0, len(columns), size)]
    for c in range(size):
        cells = [list(filter(None, table.cells(panel[c]))) for panel in panels]
        whole = all(part and all(cell.isdecimal() for cell in part) for part in cells)
        if whole and all(float(b[0]) - float(a[-1]) == 1 for a, b in pairwise(cells)):
            break
    else:
        return table
    pieces = [
        (piece, number)
        for panel in panels
        for row, number in zip(table.rows, table.numbers, strict=True)
        if filled(piece := tuple(row[i] for i in panel))
    ]
    table.notes.append(f"Joined {len(panels)} panels that stand side by side, from left to right.")
    return replace(
        table,
        headings=tuple(table.headings[i] for i in panels[0]),
        rows=[piece for piece, _ in pieces],
        numbers=[number for _, number in pieces],
    )
