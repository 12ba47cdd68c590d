"""Read a column of numbers, with its decimal mark, thousands separators and unit."""

import re
import unicodedata
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from srel.errors import DataError
from srel.reading.grid import CLOCK, NUMBER
from srel.reading.table import Table
from srel.reading.vocabulary import SECONDS_IN, UNITS, WORDS, key, unit_of_heading, unit_of_prose
from srel.records import Floats
from srel.wording import quoted

_SPELLINGS = {
    mark: re.compile(
        rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+"
        rf"|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}})"  # India's 12,34,567
        rf"(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?"
    )
    for mark, group in ((".", ","), (",", r"\."))
}
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_WITH_UNIT = re.compile(r"(.*\d) ?([^\W\d]+)\.?")
_NOT_A_NUMBER = ", which is not a number. Correct the cell, or remove the row."


@dataclass(frozen=True)
class Numbers:
    values: Floats
    unit: str | None


def numbers(table: Table, column: int, cells: list[str] | None = None) -> Numbers:
    """Every cell of the column as a finite number. `cells` stands in for the column's own."""
    cells = table.cells(column) if cells is None else cells
    unit = unit_of_heading(table.headings[column])
    scales: Floats | float = 1.0
    joined = "\0".join(cells)
    dressed = re.search(r"[^-+.0-9\0eE]", joined)
    if dressed:
        if not joined.isascii() or "'" in joined:
            cells = [unicodedata.normalize("NFKC", c).replace("−", "-").lstrip("'") for c in cells]
        cells, scales, unit = _without_units(table, column, cells, unit)
    mark = _decimal_mark(table, column, cells)
    if dressed or mark == ",":
        spelling = _SPELLINGS[mark].fullmatch
        if None in (matches := [spelling(cell) and True for cell in cells]):
            raise table.fault(matches.index(None), column, _NOT_A_NUMBER)
        plain = str.maketrans({".": None, ",": None, " ": None, "'": None, "’": None, mark: "."})
        cells = "\0".join(cells).translate(plain).split("\0")
    try:
        values = np.array(list(map(float, cells)))
    except ValueError:
        row = next(i for i, cell in enumerate(cells) if not _is_float(cell))
        raise table.fault(row, column, _NOT_A_NUMBER) from None
    require(table, column, np.abs(values) < 1e100, ", which is too large. Correct the cell.")
    return Numbers(values * scales, unit or unit_of_prose(table.description))


def _is_float(cell: str) -> bool:
    try:
        float(cell)
    except ValueError:
        return False
    return True


def require(table: Table, column: int, holds: NDArray[np.bool_], complaint: str) -> None:
    """Complain of the first row for which `holds` is false."""
    if not holds.all():
        raise table.fault(int(holds.argmin()), column, complaint)


def marks(table: Table, column: int) -> NDArray[np.bool_] | None:
    """The column as yes and no, if that is all it holds."""
    cells = table.cells(column)
    meanings = {}
    for cell in dict.fromkeys(cells):
        if key(cell) not in WORDS["yes"] | WORDS["no"] or cell.startswith(("-", ".")):
            return None
        meanings[cell] = key(cell) in WORDS["yes"]
    return np.array([meanings[cell] for cell in cells], bool)


def _without_units(
    table: Table, column: int, cells: list[str], unit: str | None
) -> tuple[list[str], Floats | float, str | None]:
    """Take "7 h" and "1:30:00" apart. Return the digits, their scales and the common unit."""
    if not re.search(r"[^\W\deE]|:", "\n".join(cells)):
        return cells, 1.0, unit
    digits, units = [], []
    for row, cell in enumerate(cells):
        own = None
        if clock := CLOCK.fullmatch(cell):
            hours, minutes, seconds = (float(p.replace(",", ".")) for p in clock.groups("0"))
            short = clock[3] is None and (
                unit == "minutes" or "m:ss" in table.headings[column].lower()
            )
            if short:
                hours, minutes, seconds = 0, hours, minutes
            cell, own = f"{(3600 * hours + 60 * minutes + seconds) * 1e6:.0f}e-6", "seconds"
            if row == 0:
                form = "h:mm:ss" if clock[3] else "m:ss" if short else "h:mm"
                table.notes.append(
                    f"Read {table.name(column)} as durations ({form}), not times of day."
                )
        elif (parts := _WITH_UNIT.fullmatch(cell[:60])) and key(parts[2]) in UNITS:
            cell, own = parts[1], UNITS[key(parts[2])]
        digits.append(cell)
        units.append(own)
    stated = set(units) - {None}
    if len(stated | {unit} - {None}) <= 1 and (unit or None not in units or not stated):
        return digits, 1.0, unit or units[0]
    for row, own in enumerate(units):
        if (own or unit) not in SECONDS_IN or (unit and unit not in SECONDS_IN):
            complaint = ", but other cells have another unit. Use one unit throughout."
            is_number = NUMBER.fullmatch(digits[row])
            raise table.fault(row, column, complaint if is_number else _NOT_A_NUMBER)
    common = unit or min(map(str, stated), key=SECONDS_IN.__getitem__)
    if len(stated) > 1:
        table.notes.append(f"Converted the units in {table.name(column)} to {common}.")
    return digits, np.array([SECONDS_IN[u or common] / SECONDS_IN[common] for u in units]), common


def _evidence(cells: list[str]) -> str | None:
    """The decimal mark, from the first cell that can be read in only one way."""
    for cell in cells:
        if "." in cell or "," in cell:
            fits = [mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(cell)]
            if len(fits) == 1:
                return fits[0]
    return None


def _decimal_mark(table: Table, column: int, cells: list[str]) -> str:
    """Settle what 1.234 or 1,234 means: by the option, the column, the file or its separator."""
    # A workbook's own numbers have points, whatever its user's language.
    option = table.options.decimal if table.separator or "," in "".join(cells) else None
    if mark := option or _evidence(cells):
        return mark
    marked = (i for i, cell in enumerate(cells) if "." in cell or "," in cell)
    row = next((i for i in marked if _EITHER.fullmatch(cells[i])), None)
    if row is None or (table.separator is None and "." in cells[row]):
        return "."
    others = [i for i in range(min(len(table.headings), 50)) if table.holds_numbers(i)]
    if mark := _evidence([cell for i in others for cell in table.sample(i)]):
        return mark
    # Beside whole numbers, a final zero suggests thousands: 880 and 3.430.
    whole = any(cell.isdigit() for cell in cells)
    padded = whole and any(cell[-1] == "0" for cell in cells if _EITHER.fullmatch(cell))
    if table.separator != ";" and "." in cells[row] and not padded:
        return "."
    if table.separator != ";" and "," in cells[row] and (padded or table.separator == ","):
        table.warn(
            f"Took the comma in {quoted(cells[row])} to separate thousands. "
            'If it is a decimal comma, set decimal to ",".'
        )
        return "."
    raise DataError(
        f"{table.at(row).capitalize()} has {quoted(cells[row])} in {table.name(column)}, and "
        'that mark may separate decimals or thousands. Set decimal to "." or ",".'
    )
