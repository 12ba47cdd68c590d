"""Read one sheet of a workbook (.xlsx, and also .xls and .ods)."""

import io
import re
import zipfile
from typing import Any

from srel.errors import DataError
from srel.reading import limits
from srel.reading.grid import Grid, as_text, is_date, is_value
from srel.reading.vocabulary import label, role
from srel.wording import listed, quoted

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c\s[^<>]*?\br="([A-Z]+)(\d+)"[^<>]*(?<!/)>')
_ERROR_CELL = re.compile(rb'(<(?:\w+:)?c\s[^<>]*?\bt=)"e"')


def sheet_grid(data: bytes, sheet: str | None) -> Grid:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(_checked(data)))
        sheets = [s for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        if sheet is not None:
            names = [_named([s.name for s in sheets], sheet)]
        else:
            names = [s.name for s in sheets if s.visible == SheetVisibleEnum.Visible]
        grids = {name: _grid(book.get_sheet_by_name(name)) for name in names}
    except (DataError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in the Rust library is not an Exception
        raise DataError(
            "This workbook cannot be opened: it is truncated, damaged or protected by a password, "
            "or it is another kind of archive. Save the data again as .xlsx or CSV."
        ) from None
    name = names[0] if len(names) == 1 else _with_data(grids)
    if len(sheets) > 1:
        grids[name].notes.append(f"Read the sheet {quoted(name)}, one of {len(sheets)}.")
    return grids[name]


def _checked(data: bytes) -> bytes:
    """Refuse what is too large to unpack, and turn error cells (#N/A), read as empty, to text."""
    if not data.startswith(b"PK"):
        return data
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.require_bytes(sum(part.file_size for part in archive.infolist()), " unpacked")
        parts = {name: archive.read(name) for name in archive.namelist()}
    errors = 0
    for name, xml in parts.items():
        if "worksheets/" in name and name.endswith(".xml"):
            letters, last = set(), b"0"
            for cell in _FILLED_CELL.finditer(xml):
                letters.add(cell[1])
                last = cell[2]
            # The library lays out the whole rectangle, so one far cell could take gigabytes.
            widest = max(letters, key=lambda text: (len(text), text), default=b"A")
            limits.require_cells(
                int(last), sum((c - 64) * 26**i for i, c in enumerate(widest[::-1]))
            )
            if b't="e"' in xml:
                parts[name] = _ERROR_CELL.sub(rb'\1"str"', xml)
                errors += 1
    if not errors:
        return data
    with zipfile.ZipFile(copy := io.BytesIO(), "w") as archive:
        for name, xml in parts.items():
            archive.writestr(name, xml)
    return copy.getvalue()


def _named(names: list[str], sheet: str) -> str:
    alike = [name for name in names if name.strip().casefold() == sheet.strip().casefold()]
    if alike:
        return sheet if sheet in alike else alike[0]
    if sheet in map(str, range(1, len(names) + 1)):
        return names[int(sheet) - 1]
    raise DataError(
        f"No sheet is named {quoted(sheet)}. Set sheet to one of {listed(map(quoted, names), 60)}."
    )


def _grid(sheet: Any) -> Grid:
    rows, numbers = [], []
    for number, cells in enumerate(_unmerged(sheet), sheet.start[0] + 1 if sheet.start else 1):
        row = tuple(map(as_text, cells))
        if "".join(row).strip():
            rows.append(row)
            numbers.append(number)
    return Grid(rows, numbers, "row")


def _unmerged(sheet: Any) -> list[list[Any]]:
    """The cells, with a date or a word that was merged downwards repeated in each of its rows."""
    cells = sheet.to_python()
    down, across = sheet.start or (0, 0)
    spans = [
        (top - down, min(bottom - down + 1, len(cells)), left - across)
        for (top, left), (bottom, _) in sheet.merged_cell_ranges or ()
        if 0 <= top - down < len(cells) and 0 <= left - across < len(cells[0])
    ]
    # Where the defect's own number or title is merged, its rows are one defect.
    naming = {
        column
        for column in {column for _, _, column in spans}
        if any(role(as_text(row[column])) in ("id", "index", "title") for row in cells[:20])
    }
    single = {top for top, stop, column in spans if column in naming and stop > top + 1}
    for top, stop, column in spans:
        text = as_text(cells[top][column])
        if top not in single and (is_date(text) or not is_value(text)):  # a count is not repeated
            for row in cells[top + 1 : stop]:
                if row[column] == "" and any(cell != "" for cell in row):
                    row[column] = text
    return cells


def _with_data(grids: dict[str, Grid]) -> str:
    """The only sheet with values or, failing that, the only one that holds a table of them."""

    def values(name: str) -> int:
        rows = grids[name].rows[: limits.PREAMBLE]
        return sum(any(is_value(c.strip()) or label(c) is not None for c in row) for row in rows)

    def headed(name: str) -> bool:
        rows = grids[name].rows[: limits.PREAMBLE]
        return any(any(map(role, row)) and not any(map(is_value, row)) for row in rows)

    names = [name for name in grids if values(name)]
    if len(names) > 1:  # a cover sheet has a date or a version number, but no table
        names = [name for name in names if values(name) > (1 if headed(name) else 4)] or names
    if len(names) == 1:
        return names[0]
    raise DataError(
        f"{'Several sheets hold' if names else 'No sheet holds'} data. "
        f"Set sheet to one of {listed(map(quoted, names or grids), 60)}."
    )
