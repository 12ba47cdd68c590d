"""The reading options, checked. They may come as text or as Python values, and "" means unset."""

import json
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from numbers import Real

from srel.errors import DataError
from srel.reading.vocabulary import WORDS, key
from srel.wording import quoted

LAYOUTS = ("gaps", "times", "counts", "cumulative", "dates")
# The roles that `columns` can name, and what the vocabulary calls each.
ROLES = {
    "gap": "gap",
    "time": "time",
    "count": "count",
    "cumulative": "cumulative",
    "interval": "period",
    "length": "length",
    "effort": "effort",
    "date": "date",
    "created": "created",
    "resolved": "resolved",
    "status": "state",
    "severity": "severity",
    "ignore": "ignore",
}


@dataclass(frozen=True)
class Filter:
    """One `where` condition: the column holds one of `values` or, if `negated`, none of them."""

    text: str
    column: str
    values: tuple[str, ...]
    negated: bool


@dataclass(frozen=True)
class Options:
    layout: str | None
    column: str | None
    sheet: str | None
    where: tuple[Filter, ...]
    start: float | str | None  # text is a date, read later in the manner of the file's dates
    end: float | str | None
    dayfirst: bool | None
    decimal: str | None
    columns: tuple[tuple[str, str], ...]  # each role that the user named, and its column


def check(*given: object) -> Options:
    """Return the options, given in the order of `Options`, in one form; or say which is wrong."""
    values = (None if _unset(value) else value for value in given)
    layout, column, sheet, where, start, end, dayfirst, decimal, columns = values
    return Options(
        layout=_choice("layout", layout, LAYOUTS),
        column=_name("column", column),
        sheet=_name("sheet", sheet),
        where=_filters(where),
        start=_bound("start", start),
        end=_bound("end", end),
        dayfirst=_yes_or_no("dayfirst", dayfirst),
        decimal=_choice("decimal", decimal, (".", ",")),
        columns=_roles(columns),
    )


def _unset(value: object) -> bool:
    return isinstance(value, str) and not value.strip()


def _choice(name: str, value: object, choices: tuple[str, ...]) -> str | None:
    if value is None:
        return None
    if (word := str(value).strip().lower()) in choices:
        return word
    raise DataError(f"{name} is {quoted(value)}. Give one of {', '.join(map(quoted, choices))}.")


def _name(name: str, value: object) -> str | None:
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, Real) and not isinstance(value, bool):
        return str(value).removesuffix(".0")
    raise DataError(f"{name} is {quoted(value)}. Give one {name}'s name, or its number from 1.")


def _yes_or_no(name: str, value: object) -> bool | None:
    if value is None:
        return None
    if (word := key(str(value))) in WORDS["yes"] | WORDS["no"] and not str(value).startswith("-"):
        return word in WORDS["yes"]
    raise DataError(f"{name} is {quoted(value)}. Give true or false.")


def _bound(name: str, value: object) -> float | str | None:
    if value is None:
        return None
    text = value.isoformat() if isinstance(value, date) else str(value).strip()
    try:
        number = float(text)
    except ValueError:
        if re.match(r"[^\[({]*\d", text):
            return text
        number = math.nan
    if not 0 <= number < math.inf:
        raise DataError(
            f"{name} is {quoted(value)}. Give a time of 0 or more, or a date such as 2024-04-01."
        )
    return number


def _roles(columns: object) -> tuple[tuple[str, str], ...]:
    if columns is None:
        return ()
    if isinstance(columns, Mapping):
        pairs = [(str(role), _name("column", name) or "") for role, name in columns.items()]
    else:
        texts = columns if isinstance(columns, list | tuple) else [columns]
        # A heading may hold a comma, so only a comma before "role=" separates.
        parts = (part for text in texts for part in re.split(r"[,;]\s*(?=\w+\s*=)", str(text)))
        pairs = [part.partition("=")[::2] for part in parts]
    for role, name in pairs:
        if key(role) not in ROLES or not name.strip():
            raise DataError(
                f'columns has {quoted(role)}. Write it as "count=Bugs, effort=Test hours", '
                f"with roles from {', '.join(ROLES)}."
            )
    return tuple((ROLES[key(role)], name.strip()) for role, name in pairs)


def _filters(where: object) -> tuple[Filter, ...]:
    if where is None:
        return ()
    if isinstance(where, str) and re.fullmatch(r'\s*\[\s*(".*")?\s*\]\s*', where):
        try:  # a list, as a command line has to spell it
            where = json.loads(where)
        except ValueError:
            raise DataError(f'where is {quoted(where)}. Write a list as ["A=x", "B=y"].') from None
    return tuple(map(_filter, where if isinstance(where, list | tuple) else [where]))


def _filter(text: object) -> Filter:
    # A heading may itself begin with "=", so the first character is never the operator.
    if not (isinstance(text, str) and (parts := re.fullmatch(r"(?s)\s*(.+?)(!?=)(.*)", text))):
        raise DataError(
            f'where is {quoted(text)}. Write it as "Issue Type=Bug", with "A=x|y" for either '
            'value, "A!=x" to leave rows out, and a list for several conditions.'
        )
    values = tuple(value.strip() for value in parts[3].split("|"))
    return Filter(text, parts[1].strip(), values, parts[2] == "!=")
