"""From a grid to a table: find the headings, and set aside titles, totals and footers."""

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
from srel.reading.vocabulary import UNITS, WORDS, key, label, role

_RULER = re.compile(r"[-=_*+:|~\s]{3,}")
_COMMENT = re.compile(r"//|#(?![A-Z/0]+[!?]|N/A|NV$|##|\d)")  # not #DIV/0! or #12
_DESCRIBED = re.compile(r"(?im)^[#\s]*col(?:umn)?\.? ?(\d{1,2}) ?[:=] *(\S.*)$")


def tabulate(grid: Grid, options: Options) -> Table:
    headings, first, description = grid.headings, 0, ""
    if headings is None:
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
        table = _unstacked(_squared(_without_asides(table), grid))
    table = _without_totals(table)
    limits.require_rows(len(table.rows))
    if not table.rows or not table.headings:
        raise DataError("There are no rows of data. Give one row for each failure or interval.")
    return replace(table, roles=[role(heading) for heading in table.headings])


def _filled(row: Row) -> list[str]:
    return [cell for cell in map(str.strip, row) if cell]


def _is_units(row: Row) -> bool:
    words = {word for cell in row for word in key(cell).split()} - WORDS["filler"]
    return words <= UNITS.keys() | {"calendar", "time"} and not any(c.startswith("#") for c in row)


def _head(grid: Grid, options: Options) -> tuple[Row, int, str]:
    """The headings, the index of the first row of data, and the text above the headings."""
    rows = grid.rows[: limits.PREAMBLE]
    labels = {label(cell) for row in rows for cell in row[:20] if len(cell) > 1}
    is_log = {True, False} <= labels or not any(is_value(c) for r in rows for c in _filled(r))
    is_log &= (
        not any(key(cell) in ("yes", "no", "true", "false") for cell in rows[-1]) if rows else False
    )
    data = [
        any(is_value(cell) or (is_log and label(cell) is not None) for cell in _filled(row)[:200])
        for row in rows
    ]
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


def _leads_data(row: Row, width: int) -> bool:
    """Without headings, the data start at the first row that is not like "Build: 42"."""
    cells = _filled(row)
    return is_value(cells[0]) or (len(cells) >= width and not cells[0].endswith(":"))


def _heading_row(rows: list[Row], data: list[bool], width: int, column: str | None) -> int | None:
    """The row of text above the data with the most known headings; the last, on a tie."""
    best, top, run = (0, 0), None, 0
    for i, row in enumerate(rows):
        cells = _filled(row)
        is_position = column in map(str, range(1, len(row) + 1))
        if not cells or _RULER.fullmatch("".join(cells)):
            continue
        if column in cells and not (data[i] and is_position):
            return i
        known = sum(role(cell) is not None for cell in cells[:200])
        if data[i] and not (known > 2 and 4 * sum(map(is_value, cells)) < len(cells) and not top):
            run += 1
            if run >= 3 and (top is not None or is_value(cells[0])):
                break
            if is_value(cells[0]) and len(cells) >= width:
                break
            continue
        run = 0
        # A lone cell at the left of a wider table is a title.
        is_title = len(cells) == 1 < width and (bool(row[0].strip()) or not known)
        if is_title or _DESCRIBED.match(" ".join(cells)) or (best[0] and _is_units(row)):
            continue
        if (known, min(len(cells), width)) >= best:
            best, top = (known, min(len(cells), width)), i
    return top


def _with_units(headings: Row, units: Row, separator: str | None) -> Row:
    if separator == " " and len(units) != len(headings):  # aligned by eye: it goes with the time
        timed = [role(heading) in ("clock", "time", "gap") for heading in headings]
        units = tuple(units[0] if is_time else "" for is_time in timed)
    named = [
        next((UNITS[word] for word in key(cell).split() if word in UNITS), "") for cell in units
    ]
    return tuple(
        f"{heading} ({named[i]})" if named[i : i + 1] not in ([], [""]) else heading
        for i, heading in enumerate(headings)
    )


def _note_empty_rows(table: Table) -> None:
    """In a single column, an empty row may be a value that was lost."""
    if all(len(_filled(row)) == 1 for row in table.rows[:20]):
        empty = [a + 1 for a, b in pairwise(table.numbers) if b - a > 1]
        if 0 < len(empty) < len(table.rows) - 1:
            table.notes.append(f"Skipped empty rows among the data ({places(table.place, empty)}).")


def _without_asides(table: Table) -> Table:
    """Drop rulers, comments, repeated headings and the footer."""
    rulers, comments, repeats = set(), [], []
    lead = _filled(table.headings)
    for i, row in enumerate(table.rows):
        if row[0][:1].isdigit():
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
    footer = _footer(table, asides)
    for rows, reason in (
        (sorted(set(comments) - set(repeats)), "of comment"),
        (repeats, "repeating the headings"),
        (footer, "of text below the data"),
    ):
        table.without(rows, reason)
    gone = asides.union(footer)
    return table.take(i for i in range(len(table.rows)) if i not in gone) if gone else table


def _footer(table: Table, asides: set[int]) -> list[int]:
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
        if announced or ((wide or apart) and len(words) > 1):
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
    """The column and words of the label, if the row holds just numbers and a word like Total."""
    texts = [(i, key(c)) for i, c in enumerate(row) if not is_number(c.strip()) and key(c[:100])]
    texts = [(i, words) for i, words in texts if words not in UNITS or words == "min"]
    known = WORDS["total"] | WORDS["statistic"]
    if texts and all(words in known or words.split()[0] in known for _, words in texts):
        return None if any(is_date(cell.strip()) for cell in row) else texts[0]
    return None


def _without_totals(table: Table) -> Table:
    """Drop totals and averages. A tester named Max, or an outage that was total, is data."""
    last = len(table.rows) - 1
    while last > 0 and len(table.rows) - last < 20 and _total_label(table.rows[last]):
        last -= 1
    starts = {word[:2] for word in WORDS["total"]}
    inner = (
        [i for i in range(last + 1) if key(table.rows[i][0][:8])[:2] in starts]
        if (table.headings and not all(row[0][:1].isdigit() for row in table.rows[: last + 1]))
        else []
    )
    body = table.take(range(min(last + 1, 100)))
    totals = []
    for i in (*inner, *range(last + 1, len(table.rows))):
        if found := _total_label(table.rows[i]):
            column, words = found
            is_text = body.sample(column) and not (
                body.holds_numbers(column) or body.holds_dates(column)
            )
            unique = words in WORDS["total"] and words not in map(key, body.sample(column))
            if not is_text or unique or (column == 0 and words in WORDS["total"]):
                totals.append(i)
    return table.without(totals, "of totals or averages")
