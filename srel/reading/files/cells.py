"""Rows of text cells, held as places in one buffer, so that only the cells read become objects."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from srel.records import Floats

Row = tuple[str, ...]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]
Rows = Ints | Sequence[int] | slice

_EXACT_DIGITS = 15  # a float holds this many exactly, so one division rounds as float() would
_BLOCK = 32_768  # rows that fit the processor's cache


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
        return (np.frombuffer(self.data, np.uint8)[starts] - ord("0") < 10) & (stops > starts)

    def initials(self) -> NDArray[np.uint8]:
        """The first byte of each row's first cell that is not empty, or 0 if there is none."""
        chars, found = np.frombuffer(self.data, np.uint8), np.zeros(len(self), np.uint8)
        rows, column = np.flatnonzero(self.widths), 0
        while rows.size:
            starts, stops = self.take(rows)._spans(column)
            found[rows] = chars[starts] * (stops > starts)
            column += 1
            rows = rows[(stops == starts) & (self.widths[rows] > column)]
        return found

    def containing(self, words: Iterable[str]) -> list[int]:
        """The rows that may hold one of these words, whatever the case of its ASCII letters."""
        data, places = self.data.lower(), []
        for word in (word.encode(errors="replace").lower() for word in words):
            if all(letter in data for letter in set(word)):  # far faster than a search that fails
                places += [found.start() for found in re.finditer(re.escape(word), data)]
        cells = np.searchsorted(self.starts, places, "right") - 1
        rows = np.searchsorted(self.firsts, cells, "right") - 1
        return np.unique(rows[rows >= 0]).tolist()

    def floats(self, column: int, mark: str = ".") -> Floats | None:
        """The column, if it holds only plain numbers with this decimal mark, or with none."""
        if (name := (column, mark)) not in self._known:
            self._known[name] = self._floats(*self._spans(column), mark)
        return self._known[name]

    def _floats(self, starts: Ints, stops: Ints, mark: str) -> Floats | None:
        chars, values = np.frombuffer(self.data, np.uint8), np.empty(len(self))
        for at in range(0, len(self), _BLOCK):
            block = slice(at, at + _BLOCK)
            values[block] = _short_decimals(chars, starts[block], stops[block], mark)
            rest = at + np.flatnonzero(np.isnan(values[block]))
            texts = [
                self.data[a:b]
                for a, b in zip(starts[rest].tolist(), stops[rest].tolist(), strict=True)
            ]
            if b"".join(texts).translate(None, b"0123456789+-eE" + mark.encode()):
                return None
            try:
                values[rest] = [float(text.replace(b",", b".")) for text in texts]
            except ValueError:
                return None
        values.flags.writeable = False
        return values

    def _spans(self, column: int) -> tuple[Ints, Ints]:
        present = self.widths > column
        cells = (self.firsts + column) * present
        return self.starts[cells] * present, self.stops[cells] * present

    def _texts(self, starts: Ints, stops: Ints) -> list[str]:
        data, spans = self.data, zip(starts.tolist(), stops.tolist(), strict=True)
        texts = [data[start:stop].decode().strip() for start, stop in spans]
        return [text.replace('""', '"') for text in texts] if self.doubled_quotes else texts


def _short_decimals(chars: NDArray[np.uint8], starts: Ints, stops: Ints, mark: str) -> Floats:
    """Cells such as 12.5 as numbers, worked out a digit at a time. Any other cell gives NaN."""
    sizes = np.minimum(stops - starts, _EXACT_DIGITS + 1).astype(np.uint8)
    whole = np.zeros(sizes.size)
    digits, marks, places = np.zeros((3, sizes.size), np.uint8)
    for back in range(sizes[sizes <= _EXACT_DIGITS].max(initial=0), 0, -1):
        char = chars.take(stops - back, mode="clip") * (sizes >= back)
        digit = char - ord("0")
        is_digit, is_mark = digit < 10, char == ord(mark or "\1")
        whole *= is_digit * np.uint8(9) + np.uint8(1)
        whole += digit * is_digit
        digits += is_digit
        marks += is_mark
        places += is_digit & (marks > 0)
    is_plain = (digits > 0) & (marks <= 1) & (digits + marks == sizes)
    return np.where(is_plain, whole / (10.0 ** np.arange(_EXACT_DIGITS + 1))[places], np.nan)
