"""Rows of text cells, which is what every kind of file is turned into first."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, time, timedelta

from srel.reading.vocabulary import UNITS, key

Row = tuple[str, ...]

NUMBER = re.compile(r"[-+−]?(?:\d[\d.,'’\u00a0\u202f]*|[.,]\d+)(?:[eE][-+]?\d+)?")
DATE = re.compile(
    r"""(?x) (?:[^\W\d]{2,12}[.,]{0,2}\ )? (?:
      \d{1,4} (?:[-/年년]|\.) \ ? \d{1,2} (?:[-/月월]|\.) \ ? \d{1,4} (?![\d.]{3})
    | \d{1,4} (?:st|nd|rd|th|er)? [-/.\ ]{1,2} (?:de\ |of\ )? [^\W\d]{2,12}
      [-/.,\ ]{1,3} (?:de\ )? \d\d?
    | \d\d? [A-Za-z]{3} \d\d
    | \d\d? / \d\d?月 / \d\d
    | [^\W\d]{3,12} \.? \ \d\d? (?:st|nd|rd|th)? ,? \ (?:\d{4}|\d\d:\d\d)
    | \d{4} -W? \d\d $ | \d\d? / \d{4} $
    | [^\W\d]{3,9} [-\ ] (?:19|20)\d\d $ | \d{8} T \d{4} )"""
)
CLOCK = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?")
_QUANTITY = re.compile(rf"(?:{NUMBER.pattern})(?: \d{{3}}[\d.,]*)* ?([^\W\d]*)\.?")


@dataclass
class Grid:
    """The rows that are not empty, and the `place` (line, row or record) of each in its file.

    `headings` is set if the container names its columns. `separator` is None if it stores
    numbers as numbers, so that a point is certainly a decimal point.
    """

    rows: list[Row]
    numbers: Sequence[int]
    place: str
    headings: Row | None = None
    separator: str | None = None
    ends_mid_line: bool = False
    notes: list[str] = field(default_factory=list)


def filled(row: Row) -> list[str]:
    """The cells that are not empty, without the space around them."""
    return [cell for cell in map(str.strip, row) if cell]


def is_number(cell: str) -> bool:
    """Whether the cell looks like a number, with or without a unit, or a duration."""
    quantity = _QUANTITY.fullmatch(cell[:60])
    if quantity:
        return not quantity[1] or key(quantity[1]) in UNITS
    return bool(CLOCK.fullmatch(cell))


def is_date(cell: str) -> bool:
    return len(cell) < 60 and bool(DATE.match(cell))


def is_value(cell: str) -> bool:
    return is_number(cell) or is_date(cell)


def as_text(value: object) -> str:
    """Spell a typed cell so that reading it back gives the same value."""
    if isinstance(value, str):
        return value
    if isinstance(value, int):
        return str(value)
    if isinstance(value, (list, tuple)):
        return "\n".join(map(as_text, value))
    if isinstance(value, dict):
        for name in ("name", "title", "value", "login"):
            if name in value:
                return as_text(value[name])
        return "yes" if value else ""
    if value is None:
        return ""
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        return f"{value.total_seconds()!r} seconds"
    return str(value)
