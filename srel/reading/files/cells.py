"""Rows of text cells, held as places in one buffer, so that only the cells read become objects."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from srel.records import Floats

Row = tuple[str, ...]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]
Rows = Ints | Sequence[int] | slice

_TENS = 10 ** np.arange(20, dtype=np.uint64)
_LONGEST = 40
_NUMERALS = b"0123456789.,;\t\n"
_BLOCK = 8192  # rows that fit the processor's cache


@dataclass(frozen=True, eq=False)
class Cells:
    """Cell k is `data[starts[k]:stops[k]]`. Row i has `widths[i]` cells, from cell `firsts[i]`.

    Cells come without the space around them, and those past the end of a row are empty.
    """

    data: bytes
    starts: Ints
    stops: Ints
    firsts: Ints
    widths: Ints
    doubled_quotes: bool = False
    _known: dict[Any, Any] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def of(cls, rows: Sequence[Sequence[str]]) -> "Cells":
        widths = np.fromiter(map(len, rows), np.intp, len(rows))
        texts = (cell.replace("\0", "").strip() for cell in chain.from_iterable(rows))
        data = "\0".join([*texts, ""]).encode(errors="replace") or b"\0"
        stops = np.flatnonzero(np.frombuffer(data, np.uint8) == 0)
        return cls(data, np.append(0, stops[:-1] + 1), stops, widths.cumsum() - widths, widths)

    def __len__(self) -> int:
        return self.firsts.size

    def take(self, rows: Rows) -> "Cells":
        return replace(self, firsts=self.firsts[rows], widths=self.widths[rows])

    def row(self, row: int) -> Row:
        own = slice(self.firsts[row], self.firsts[row] + self.widths[row])
        return tuple(self._texts(self.starts[own], self.stops[own]))

    def column(self, column: int) -> list[str]:
        if column not in self._known:
            self._known[column] = self._texts(*self._spans(column))
        return self._known[column]

    def sample(self, column: int) -> list[str]:
        """The first few cells that are not empty."""
        if (name := ("sample", column)) not in self._known:
            rows = np.flatnonzero(self.take(slice(100)).is_filled(column))
            rows = rows if rows.size >= 50 else np.flatnonzero(self.is_filled(column))
            self._known[name] = list(filter(None, self.take(rows[:50]).column(column)))
        return self._known[name]

    def is_filled(self, column: int) -> Flags:
        starts, stops = self._spans(column)
        return stops > starts

    def starts_with_digit(self, column: int) -> Flags:
        starts, stops = self._spans(column)
        return (self._chars[starts] - ord("0") < 10) & (stops > starts)

    @cached_property
    def initials(self) -> NDArray[np.uint8]:
        """The first byte of each row's first cell that is not empty, or 0 if there is none."""
        starts, stops = self._spans(0)
        found = self._chars[starts] * (stops > starts)
        rows, column = np.flatnonzero(found == 0), 1
        while (rows := rows[self.widths[rows] > column]).size:
            starts, stops = self.take(rows)._spans(column)
            found[rows] = self._chars[starts] * (stops > starts)
            rows, column = rows[stops == starts], column + 1
        return found

    def containing(self, words: Iterable[str]) -> list[int]:
        """The rows that may hold one of these words, whatever the case of its ASCII letters."""
        letters = self.data.translate(None, _NUMERALS).lower()  # few, in a large file of numbers
        spelled = [word.encode(errors="replace").lower() for word in words]
        present = [
            re.escape(word) for word in spelled if word.translate(None, _NUMERALS) in letters
        ]
        data = self.data.lower() if present else b""
        places = [found.start() for word in present for found in re.finditer(word, data)]
        cells = np.searchsorted(self.starts, np.array(places, np.intp), "right") - 1
        rows = np.searchsorted(self.firsts, cells, "right") - 1
        return np.unique(rows[rows >= 0]).tolist()

    def floats(self, column: int, mark: str = ".") -> Floats | None:
        """The column, if it holds only plain numbers whose decimal mark, if any, is `mark`."""
        if (name := (column, mark or ".")) not in self._known:
            self._known[name] = _floats(self._chars, *self._spans(column), ord(mark or "."))
        values, has_mark = self._known[name]
        return None if has_mark and not mark else values

    @property
    def _chars(self) -> NDArray[np.uint8]:
        return np.frombuffer(self.data, np.uint8)

    @cached_property
    def _stride(self) -> int:
        """The width of the rows, if they are all alike and follow each other; otherwise 0."""
        width = int(self.widths[0]) if len(self) > _BLOCK else 0
        is_regular = (
            width and (self.widths == width).all() and (np.diff(self.firsts) == width).all()
        )
        return width if is_regular else 0

    def _spans(self, column: int) -> tuple[Ints, Ints]:
        if column < self._stride:
            own = slice(self.firsts[0] + column, self.firsts[-1] + column + 1, self._stride)
            return self.starts[own], self.stops[own]
        present = self.widths > column
        cells = (self.firsts + column) * present
        return self.starts[cells] * present, self.stops[cells] * present

    def _texts(self, starts: Ints, stops: Ints) -> list[str]:
        data, spans = self.data, zip(starts.tolist(), stops.tolist(), strict=True)
        texts = [data[start:stop].decode().strip() for start, stop in spans]
        return [text.replace('""', '"') for text in texts] if self.doubled_quotes else texts


def _floats(
    chars: NDArray[np.uint8], starts: Ints, stops: Ints, mark: int
) -> tuple[Floats | None, bool]:
    """The cells as numbers, if they all are; and whether any has the decimal mark."""
    values, has_mark = np.empty(starts.size), False
    for block in (slice(at, at + _BLOCK) for at in range(0, starts.size, _BLOCK)):
        sizes = stops[block] - starts[block]
        if not 0 < sizes.min() <= sizes.max() <= _LONGEST:
            return None, False
        # A row for each place from the right, with 0 before the cell begins.
        backs = np.arange(sizes.max(), 0, -1)[:, None]
        places = chars.take(stops[block] - backs, mode="clip")
        places *= sizes.astype(np.uint8) >= backs.astype(np.uint8)
        has_mark = has_mark or bool((places == mark).any())
        try:
            values[block] = _decimals(places, mark)
        except ValueError:
            return None, False
    values.flags.writeable = False
    return values, has_mark


def _decimals(places: NDArray[np.uint8], mark: int) -> Floats:
    """Work out cells such as 12.5 a digit at a time. Those with signs or exponents go to numpy."""
    digits = places - np.uint8(ord("0"))
    is_digit, is_mark = digits < 10, places == mark
    is_other = ~(is_digit | is_mark | (places == 0))
    if places[is_other].tobytes().translate(None, b"+-eE"):
        raise ValueError
    whole, decimals = np.zeros(places.shape[1], np.uint64), np.zeros(places.shape[1], np.uint8)
    for back, (digit, marked) in enumerate(zip(digits * is_digit, is_mark, strict=True)):
        whole *= np.uint8(10) - np.uint8(9) * marked
        whole += digit
        decimals += marked * np.uint8(len(places) - 1 - back)
    sizes, marks = (flags.sum(axis=0, dtype=np.uint8) for flags in (is_digit, is_mark))
    values, is_exact = _quotients(whole, np.minimum(decimals, 19), sizes)
    if (rest := is_other.any(axis=0) | (marks > 1) | (sizes == 0) | ~is_exact).any():
        texts = np.where(
            is_mark[:, rest], np.uint8(ord(".")), np.maximum(places[:, rest], ord(" "))
        )
        values[rest] = texts.T.copy().view(f"S{len(places)}").ravel().astype(float)
    return values


def _quotients(whole: np.ndarray, decimals: np.ndarray, sizes: np.ndarray) -> tuple[Floats, Flags]:
    """`whole` over a power of ten, and whether that is just what float() would give.

    One division rounds rightly if both numbers are exact: up to 15 digits in a float, and 19 in
    an extended one. Rounding that again is right too, unless it falls midway between two floats.
    """
    if sizes.max() <= 15 or np.finfo(np.longdouble).nmant < 63:
        return whole / _TENS.astype(float)[decimals], sizes <= 15
    extended = whole.astype(np.longdouble) / _TENS.astype(np.longdouble)[decimals]
    values = extended.astype(float)
    error, step = np.abs((extended - values).astype(float)), np.spacing(values)
    return values, (sizes <= 19) & (2 * error != step) & (4 * error != step)
