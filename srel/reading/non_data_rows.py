"""Set aside the rows of a table that are not data: rulers, comments, footers and totals."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise

from srel.reading import limits
from srel.reading.grid import Row, filled, is_date, is_number, is_value
from srel.reading.table import Table
from srel.reading.vocabulary import DATA, UNITS, WORDS, key, label
from srel.wording import places

RULER = re.compile(r"[-=_*+:|~\s]{3,}")
_COMMENT = re.compile(r"//|#(?![A-Z/0]+[!?]|N/A|NV$|##|\d)")  # not #DIV/0! or #12
_TOTAL = re.compile(rf"(?i)\W*({DATA['words']['total']})\b")


def note_empty_rows(table: Table, numbers: Sequence[int]) -> None:
    """In a single column, an empty row may be a value that was lost."""
    has_holes = table.rows and numbers[-1] - numbers[0] >= len(numbers)
    if has_holes and all(len(filled(row)) == 1 for row in table.rows[:20]):
        empty = [a + 1 for a, b in pairwise(numbers) if b - a > 1]
        if 0 < len(empty) < len(numbers) - 1:  # or else the file is double-spaced
            table.warn(f"Skipped empty rows among the data ({places(table.place, empty)}).")


def without_asides(table: Table, ends_mid_line: bool) -> Table:
    """Drop rulers, comments, repeated headings and the footer."""
    rulers, comments, repeats = set(), [], []
    lead = filled(table.headings)
    opening = lead[0] if lead else None
    for i, row in enumerate(table.rows):
        if row[0][:1].isalnum() and row[0].rstrip() != opening:
            continue
        text = "".join(row).strip()
        if RULER.fullmatch(text):
            rulers.add(i)
        elif _COMMENT.match(text) and not any(map(is_value, filled(row))):
            comments.append(i)
        if lead and text.startswith(lead[0]) and filled(row) == lead:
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
    wide = len(filled(table.headings)) > 1 or (table.rows and len(filled(table.rows[0])) > 1)
    tail, footer = [], []
    for i in range(len(table.rows) - 1, max(len(table.rows) - limits.PREAMBLE, 0), -1):
        if i in asides:
            continue
        cells = filled(table.rows[i])
        words = key(cells[0][:100]).split() if cells else []
        announced = bool(words) and words[0] in WORDS["footer"]
        valued = any(is_value(cell) or label(cell) is not None for cell in cells)
        if valued and _is_stamp(table, i):
            announced = True
        elif valued and not (announced and cells[0].endswith(":")):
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


def _is_stamp(table: Table, row: int) -> bool:
    """Whether the row is like "Signed off, 2024-06-02", and no defect found on that day."""
    first, *rest = filled(table.rows[row])
    if re.search(r"\d", first) or not any(map(is_date, rest)) or len(rest) > 3:
        return False
    words, above = set(key(first).split()), max(row - 4, 0)
    apart = table.numbers[row] - table.numbers[above] > row - above
    column = [cell.strip() for cell in table.rows[row]].index(first)
    # The first rows have a number, a key or a date where this one has words.
    odd = all(
        re.search(r"\d", "".join(top[column : column + 1])) for top in table.rows[: min(row, 2)]
    )
    known = words & WORDS["stamp"]
    return bool(odd and (known or (apart and len(rest) == 1))) or (
        apart and known == words != set()
    )


def total_label(row: Row) -> tuple[int, str] | None:
    """The column and words of a label like Total, if it opens the row or stands among numbers."""
    cells = [(i, cell.strip()[:100]) for i, cell in enumerate(row)]
    texts = [(i, key(cell)) for i, cell in cells if key(cell) and not is_number(cell)]
    known = WORDS["total"] | WORDS["statistic"]
    labels = [(i, words) for i, words in texts if words in known or words.split()[0] in known]
    if not labels or labels[0][1] in WORDS["missing"] or any(is_date(c) for _, c in cells):
        return None
    alone = all(text in labels or text[1] in UNITS for text in texts)
    return labels[0] if alone or (labels[0][0] == 0 and labels[0][1] in known) else None


def without_totals(table: Table) -> Table:
    """Drop totals and averages. A tester named Max, or an outage that was total, is data."""
    size = len(table.rows)
    while size > 1 and len(table.rows) - size < 20 and total_label(table.rows[size - 1]):
        size -= 1
    opens = _TOTAL.match
    subtotals = [i for i, row in enumerate(table.rows[:size]) if opens(row[0])]
    body = table.take(range(min(size, 100)))
    candidates = (*subtotals, *range(size, len(table.rows)))
    totals = [i for i in candidates if _is_total(table, i, body)]
    return table.without(totals, "of totals or averages")


def _is_total(table: Table, row: int, body: Table) -> bool:
    if not (found := total_label(table.rows[row])):
        return False
    column, words = found
    sample = [cell for cell in body.sample(column) if key(cell) not in WORDS["total"]]
    is_exact = words in WORDS["total"] | WORDS["statistic"]
    if 2 * sum(map(is_value, sample)) >= len(sample) and (sample or is_exact):
        return True  # a word among numbers
    if words in WORDS["total"]:
        return column == 0 or words not in map(key, body.sample(column))
    if row < len(table.rows) - 20 or words.split()[0] not in WORDS["total"]:
        return False
    # "Total bugs" and "Total is wrong" differ only in whether the numbers add up.
    sums = [
        _adds_up([other[i] for other in table.rows[:row]], cell)
        for i, cell in enumerate(table.rows[row])
        if is_number(cell.strip())
    ]
    return 2 * sum(sums) > len(sums)


def _adds_up(cells: list[str], total: str) -> bool:
    try:
        *parts, whole = (float(cell.replace(",", ".")) for cell in (*cells, total))
    except ValueError:
        return False
    return len(parts) > 1 and math.isclose(sum(parts), whole, rel_tol=1e-6)
