"""From a grid to a table: find the headings, and set aside titles, totals and footers."""

import math
import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

from srel.errors import DataError
from srel.reading import limits
from srel.reading.grid import Grid, Row, is_date, is_number, is_value
from srel.reading.options import Options
from srel.reading.phrases import counted, places
from srel.reading.table import Table
from srel.reading.vocabulary import DATA, UNITS, WORDS, key, label, role

_RULER = re.compile(r"[-=_*+:|~\s]{3,}")
_COMMENT = re.compile(r"//|#(?![A-Z/0]+[!?]|N/A|NV$|##|\d)")  # not #DIV/0! or #12
_TOTAL = re.compile(rf"(?i)\W*({DATA['words']['total']})\b")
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
        _note_empty_rows(table)
        table = _unstacked(_squared(_without_asides(table, grid.ends_mid_line), grid))
    table = _without_totals(table)
    limits.require_rows(len(table.rows))
    if not table.rows or not table.headings:
        raise DataError("There are no rows of data. Give one row for each failure or interval.")
    return replace(table, roles=[role(heading) for heading in table.headings])


def _filled(row: Row) -> list[str]:
    return [cell for cell in map(str.strip, row) if cell]


def _upright(grid: Grid) -> Grid:
    """Turn a table whose headings run down its left side, with a column for each failure."""
    rows = [row for row in grid.rows[:12] if len(_filled(row)) > 1]
    if not rows or len(grid.rows) > 12 or len(set(map(len, rows))) > 1 or len(rows[0]) < 4:
        return grid
    if not all(role(row[0].strip()) and all(map(is_value, _filled(row[1:]))) for row in rows):
        return grid
    columns = list(zip(*rows, strict=True))
    numbers = [number for number, column in enumerate(columns, 1) if _filled(column)]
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
    data = _data_rows(rows)
    widths = Counter(len(_filled(row)) for row, datum in zip(rows, data, strict=True) if datum)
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
    description = "\n".join(" ".join(_filled(row)) for row in rows[:above])
    if described := {int(n): text.strip() for n, text in _DESCRIBED.findall(description)}:
        headings = headings or tuple(described.get(n + 1, "") for n in range(max(described)))
    if above:
        grid.notes.append(
            f"Skipped {counted(above, grid.place)} of title or description above the data."
        )
    return headings, first, description


def _data_rows(rows: list[Row]) -> list[bool]:
    """Which rows hold a number, a date or, in a seeding log, a label or a yes or no."""
    cells = [_filled(row)[:200] for row in rows]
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
    cells = _filled(row)
    return is_value(cells[0]) or (len(cells) >= width and not cells[0].endswith(":"))


def _heading_row(rows: list[Row], data: list[bool], width: int, column: str | None) -> int | None:
    """The row of text above the data with the most known headings; the last, on a tie."""
    best, top, run = (0, 0), None, 0
    for i, row in enumerate(rows):
        cells = _filled(row)
        is_position = str(column) in map(str, range(1, len(row) + 1))
        if not cells or _RULER.fullmatch("".join(cells)):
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
            below = [cell for other in rows[i + 1 : i + 2] for cell in _filled(other)]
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


def _note_empty_rows(table: Table) -> None:
    """In a single column, an empty row may be a value that was lost."""
    has_holes = table.rows and table.numbers[-1] - table.numbers[0] >= len(table.rows)
    if has_holes and all(len(_filled(row)) == 1 for row in table.rows[:20]):
        empty = [a + 1 for a, b in pairwise(table.numbers) if b - a > 1]
        if 0 < len(empty) < len(table.rows) - 1:
            table.notes.append(f"Skipped empty rows among the data ({places(table.place, empty)}).")


def _without_asides(table: Table, ends_mid_line: bool) -> Table:
    """Drop rulers, comments, repeated headings and the footer."""
    rulers, comments, repeats = set(), [], []
    lead = _filled(table.headings)
    opening = lead[0] if lead else None
    for i, row in enumerate(table.rows):
        if row[0][:1].isalnum() and row[0].rstrip() != opening:
            continue
        text = "".join(row).strip()
        if _RULER.fullmatch(text):
            rulers.add(i)
        elif _COMMENT.match(text) and not any(map(is_value, _filled(row))):
            comments.append(i)
        if lead and text.startswith(lead[0]) and _filled(row) == lead:
            repeats.append(i)
    repeats = [] if len(lead) == 1 and label(lead[0]) is not None else repeats
    asides = {*rulers, *comments, *repeats}
    footer = _footer(table, asides, ends_mid_line)
    for rows, reason in (
        (sorted(set(comments) - set(repeats)), "of comment"),
        (repeats, "repeating the headings"),
        (footer, "of text below the data"),
    ):
        table.without(rows, reason)
    gone = asides.union(footer)
    return table.take(i for i in range(len(table.rows)) if i not in gone) if gone else table


def _footer(table: Table, asides: set[int], ends_mid_line: bool) -> list[int]:
    """The last rows, if they are prose: announced by a word or a space, or too short for data."""
    wide = len(_filled(table.headings)) > 1 or (table.rows and len(_filled(table.rows[0])) > 1)
    tail, footer = [], []
    for i in range(len(table.rows) - 1, max(len(table.rows) - limits.PREAMBLE, 0), -1):
        if i in asides:
            continue
        cells = _filled(table.rows[i])
        words = key(cells[0][:100]).split() if cells else []
        announced = bool(words) and words[0] in WORDS["footer"]
        valued = any(is_value(cell) or label(cell) is not None for cell in cells)
        if valued and not (announced and cells[0].endswith(":")):
            break
        if len(cells) > 1 and not announced and table.separator != " ":
            break
        tail.append(i)
        apart = table.numbers[i] > table.numbers[i - 1] + 1 or i - 1 in asides
        # Where rows begin with text, a last line that breaks off may be the start of one.
        cut = ends_mid_line and len(table.rows[i]) == 1 and not is_value(table.rows[i - 1][0])
        if announced or (apart and len(words) > 1) or (wide and not cut and len(words) > 2):
            footer = list(tail)
    return footer


def _squared(table: Table, grid: Grid) -> Table:
    """Give every row one cell for each heading. A row too long or cut short is an error."""
    sizes = Counter(map(len, table.rows))
    named = len(table.headings)
    width = max([named, *sizes])
    limits.require_cells(len(table.rows), width)
    if grid.separator and 0 < named < width:
        for i, row in enumerate(table.rows):
            if "".join(row[named:]).strip() and not _total_label(row):
                raise DataError(
                    f"{table.at(i).capitalize()} has {len(row)} cells, but there are "
                    f"{counted(named, 'heading')}. Put quotation marks round any cell that holds "
                    "the separator, and give every column a heading."
                )
    if grid.ends_mid_line and grid.separator != " " and len(table.rows) > 2:
        last = table.rows[-1]
        alone = sizes[len(last)] == 1 and len(last) == min(sizes) < named
        if alone and table.numbers[-1] == grid.numbers[-1] and not _total_label(last):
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
        if _filled(piece := tuple(row[i] for i in panel))
    ]
    table.notes.append(f"Joined {len(panels)} panels that stand side by side, from left to right.")
    return replace(
        table,
        headings=tuple(table.headings[i] for i in panels[0]),
        rows=[piece for piece, _ in pieces],
        numbers=[number for _, number in pieces],
    )


def _total_label(row: Row) -> tuple[int, str] | None:
    """The column and words of a label like Total, if it opens the row or stands among numbers."""
    cells = [(i, cell.strip()[:100]) for i, cell in enumerate(row)]
    texts = [(i, key(cell)) for i, cell in cells if key(cell) and not is_number(cell)]
    known = WORDS["total"] | WORDS["statistic"]
    labels = [(i, words) for i, words in texts if words in known or words.split()[0] in known]
    if not labels or labels[0][1] in WORDS["missing"] or any(is_date(c) for _, c in cells):
        return None
    alone = all(text in labels or text[1] in UNITS for text in texts)
    return labels[0] if alone or (labels[0][0] == 0 and labels[0][1] in known) else None


def _without_totals(table: Table) -> Table:
    """Drop totals and averages. A tester named Max, or an outage that was total, is data."""
    size = len(table.rows)
    while size > 1 and len(table.rows) - size < 20 and _total_label(table.rows[size - 1]):
        size -= 1
    opens = _TOTAL.match
    subtotals = [i for i, row in enumerate(table.rows[:size]) if opens(row[0])]
    body = table.take(range(min(size, 100)))
    candidates = (*subtotals, *range(size, len(table.rows)))
    totals = [i for i in candidates if _is_total(table, i, body)]
    return table.without(totals, "of totals or averages")


def _is_total(table: Table, row: int, body: Table) -> bool:
    if not (found := _total_label(table.rows[row])):
        return False
    column, words = found
    sample = [cell for cell in body.sample(column) if not _total_label((cell,))]
    if 2 * sum(map(is_value, sample)) >= len(sample):
        return True  # a word among numbers
    if words in WORDS["total"]:
        return column == 0 or words not in map(key, body.sample(column))
    if row < len(table.rows) - 20 or words.split()[0] not in WORDS["total"]:
        return False
    # "Total bugs" and "Total is wrong" differ only in whether the numbers add up.
    return any(
        _adds_up([other[i] for other in table.rows[:row]], cell)
        for i, cell in enumerate(table.rows[row])
    )


def _adds_up(cells: list[str], total: str) -> bool:
    try:
        *parts, whole = (float(cell.replace(",", ".")) for cell in (*cells, total))
    except ValueError:
        return False
    return len(parts) > 1 and math.isclose(sum(parts), whole, rel_tol=1e-6)
