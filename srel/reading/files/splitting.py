"""Split separated text into cells, and keep each row's line number."""

import csv

import numpy as np
from numpy.typing import NDArray

from srel.errors import DataError
from srel.reading import limits
from srel.reading.files.cells import Cells, Ints

_NEWLINE, _QUOTE, _SPACE = b'\n" '
_MAY_BE_BLANK = np.isin(np.arange(256), (*range(_SPACE + 1), 0xC2, 0xE2, 0xE3))  # by first byte


def split(text: str, separator: str) -> tuple[Cells, Ints]:
    """The rows that are not empty. A lone "" is a row: a missing value in a single column."""
    cells, numbers = _all_at_once(text, separator) or _line_by_line(text, separator)
    initials = cells.initials
    doubtful = np.flatnonzero(_MAY_BE_BLANK[initials])
    keep = initials > 0
    keep[doubtful] = [keep[i] and any(cells.row(i)) for i in doubtful.tolist()]  # wide spaces
    if doubtful.size and '\n""' in text and keep.any():
        lines = text.split("\n")
        for i in doubtful[doubtful > keep.argmax()].tolist():
            keep[i] |= lines[numbers[i] - 1] == '""'
    return (cells, numbers) if keep.all() else (cells.take(np.flatnonzero(keep)), numbers[keep])


def _all_at_once(text: str, separator: str) -> tuple[Cells, Ints] | None:
    """Find the separators with numpy, unless some quotation mark breaks the rules of CSV."""
    if not separator.isascii():
        return None
    data = text.encode() + b"\n" * (not text.endswith("\n"))
    chars = np.frombuffer(data, np.uint8)
    stops = np.flatnonzero((chars == ord(separator)) | (chars == _NEWLINE))
    is_last = chars[stops] == _NEWLINE
    numbers = np.arange(1, np.count_nonzero(is_last) + 1)
    if has_quotes := '"' in text:
        quotes = np.flatnonzero(chars == _QUOTE)
        outer = np.append(chars[quotes[::2] - 1], chars[quotes[1::2] + 1])
        if quotes.size % 2 or not np.isin(outer, (ord(separator), _NEWLINE, _QUOTE)).all():
            return None
        outside = np.searchsorted(quotes, stops) % 2 == 0
        numbers = np.append(1, numbers[outside[is_last]][:-1] + 1)
        stops, is_last = stops[outside], is_last[outside]
    starts = np.zeros_like(stops)
    np.add(stops[:-1], 1, out=starts[1:])
    if has_quotes:
        quoted = chars[starts] == _QUOTE
        starts, stops = starts + quoted, stops - quoted
    if " " in text:
        _trim(chars, starts, stops)
    edges = np.flatnonzero(np.append(True, is_last))
    return Cells(
        data, starts, stops, edges[:-1], np.diff(edges), has_quotes and '""' in text
    ), numbers


def _trim(chars: NDArray[np.uint8], starts: Ints, stops: Ints) -> None:
    """Move the edges of cells past their padding."""
    for edges, step, look in ((starts, 1, 0), (stops, -1, -1)):
        padded = np.flatnonzero(chars[edges + look] == _SPACE)
        for _ in range(200):
            padded = padded[
                (chars[edges[padded] + look] == _SPACE) & (starts[padded] < stops[padded])
            ]
            if not padded.size:
                break
            edges[padded] += step


def _line_by_line(text: str, separator: str) -> tuple[Cells, Ints]:
    lines, rows, numbers = text.split("\n"), [], []
    dialect: dict = {"delimiter": separator, "skipinitialspace": True}
    reader = csv.reader((line + "\n" for line in lines), strict=True, **dialect)
    usual_limit = csv.field_size_limit(limits.BYTES)
    try:
        while (number := reader.line_num + 1) <= len(lines):
            try:
                rows.append(tuple(next(reader)))
            except csv.Error as error:
                # Text after a closing quote is harmless, unless the quote swallowed other rows.
                if reader.line_num > number or "end of data" in str(error):
                    raise DataError(
                        f"A quotation mark on line {number} is not closed. If the file is "
                        "truncated, export it again; otherwise correct that line."
                    ) from None
                rows.append(tuple(next(csv.reader([lines[number - 1]], **dialect))))
            numbers.append(number)
    finally:
        csv.field_size_limit(usual_limit)
    return Cells.of(rows), np.array(numbers)
