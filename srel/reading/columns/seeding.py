"""The reading of a seeding log: which column tells real from seeded, and in what order."""

import re
from dataclasses import replace

import numpy as np

from srel.errors import Caution, DataError
from srel.reading.columns.accounting import with_unused
from srel.reading.columns.dating import date_column, times_of_day
from srel.reading.columns.order import in_numbered_order
from srel.reading.columns.reading import Reading, by_headings
from srel.reading.columns.series import is_numbering
from srel.reading.tables.filters import filtered
from srel.reading.tables.numbers import marks
from srel.reading.tables.table import Table
from srel.reading.vocabulary import DATES, WORDS, key, label, unit_of_heading


def interpret_log(table: Table) -> Reading:
    """The layout is "seeding", or "tally" if the rows are in no order of detection."""
    listed = filtered(by_headings(table))
    reading = _only_found(listed)
    is_checklist, clock = len(reading) < len(listed), _clock(reading)
    if clock is None or reading.roles[clock] == "gap":
        reading = in_numbered_order(reading)
    if pair := _tallies(reading):
        why = "it counts one kind"
        reading = reading.assign(pair[0], "real", why).assign(pair[1], "seeded", why)
    else:
        kinds = _kinds(reading)
        reading = reading.assign(kinds, "real_or_seeded", "its words")
        reading = _with_count(reading, [*kinds, clock])
    counts = reading.having("real", "seeded", "detections")
    if counts and clock is None:
        clock = next(iter(reading.numeric("period")), None)
    reading = replace(reading, layout="tally" if counts or is_checklist else "seeding", clock=clock)
    return with_unused(
        reading, [clock, *counts, *reading.having("real_or_seeded"), *times_of_day(reading)]
    )


def _kind_columns(reading: Reading) -> list[int]:
    """The columns that tell real from seeded: by their words, or by yes and no under one."""
    found = []
    for i, heading in enumerate(reading.headings):
        sample = reading.sample(i)
        words = [cell for cell in sample if len(cell) > 1 or reading.roles[i] in ("kind", "type")]
        labels = [label(cell) for cell in words]
        answers = sum(key(cell) in WORDS["yes"] | WORDS["no"] for cell in sample)
        by_words = 2 * (len(labels) - labels.count(None)) > len(sample) and (
            True in labels or reading.roles[i] in ("kind", "type") or not heading
        )
        by_answers = len(heading) > 1 and label(heading) is not None and 2 * answers > len(sample)
        if by_words or by_answers:
            found.append(i)
    return found


def log_column(reading: Reading) -> int | None:
    """The column that shows a table to be a seeding log. "Native" alone may be a component."""
    for i in _kind_columns(reading):
        is_named = key(reading.headings[i]) in ("kind", "") or label(reading.headings[i])
        if is_named or {True, False} <= set(map(label, reading.sample(i))):
            return i
    return None


def _kinds(reading: Reading) -> list[int]:
    columns = (
        [reading.chosen]
        if reading.chosen is not None
        else reading.said("kind") or _kind_columns(reading)
    )
    columns = columns or [i for i in reading.having("kind") if key(reading.headings[i]) == "kind"]
    if not columns and len(reading.headings) == 1 and not reading.holds_numbers(0):
        columns = [] if reading.holds_dates(0) else [0]
    if not columns:
        raise DataError(
            f"No column marks each detection as real or seeded. The columns are {reading.names()}. "
            'Fill in one headed "kind", or set column. If this is a record of failures, read '
            "it with srel.read, or with a notebook such as jelinski-moranda."
        )
    return columns


def _tallies(reading: Reading) -> tuple[int, int] | None:
    """The columns "Real" and "Seeded", if they hold counts and not opposite answers."""
    bare = (
        " ".join(w for w in key(h).split() if w not in WORDS["detected"]) for h in reading.headings
    )
    named = {label(h): i for i, h in enumerate(bare) if h[1:] and reading.holds_numbers(i)}
    if not {True, False} <= named.keys():
        return None
    real, seeded = (marks(reading, named[kind]) for kind in (False, True))
    if (
        real is not None
        and seeded is not None
        and ((real != seeded).all() or not reading.having("period", "date"))
    ):
        return None
    return named[False], named[True]


def _with_count(reading: Reading, used: list[int | None]) -> Reading:
    """Find how many detections a row stands for, unless each row names a fault."""
    free = [
        i
        for i in reading.numeric(None, "count", "cumulative", "event", "index")
        if i not in used and not (reading.roles[i] != "count" and is_numbering(reading, i))
    ]
    found = [
        i for i in free if reading.roles[i] == "count" or key(reading.headings[i]) in WORDS["tally"]
    ]
    if len(reading) == len(reading.headings) == 2 and free == [1]:  # a number for each kind
        found = free
    if found and (reading.said("count") or not reading.having("id", "title")):
        if found[1:]:
            raise DataError(
                f"The columns {reading.names(found)} could each be the count. Keep one."
            )
        return reading.assign(found[0], "detections", "it counts them")
    if doubtful := [i for i in free if reading.roles[i] in ("count", "cumulative")]:
        return reading.noting(
            Caution(
                f"Each row was taken as one detection, whatever {reading.name(doubtful[0])} says. "
                'If rows stand for several, give only the kind, the time and a plain "count".'
            )
        )
    return reading


def _says_undetected(words: str) -> bool:
    """Whether the words are like "missed", "not found" or "still to be detected"."""
    negated = re.fullmatch(
        r"(?:still )?(?:not|never|yet to be|to be)(?: yet| been)* (\w+)(?: yet| so far)?", words
    )
    return words in WORDS["undetected"] or bool(negated and negated[1] in WORDS["detected"])


def _only_found(reading: Reading) -> Reading:
    """Drop the faults that a list of all those planted marks as not found."""
    for column, heading in enumerate(reading.headings):
        is_state = reading.roles[column] in (
            "state",
            "resolution",
            "count",
            "found",
            None,
        ) and not reading.holds_numbers(column)
        no = frozenset(
            filter(_says_undetected, map(key, set(reading.cells(column)) if is_state else ()))
        )
        answers = WORDS["yes"] | WORDS["no"] | no | WORDS["detected"] | {""}
        if key(heading) in WORDS["detected"] and reading.sample(column):
            words = set(map(key, reading.cells(column)))
            if words <= answers:
                no = WORDS["no"] | no | {""}
            elif not (
                reading.holds_numbers(column)
                or reading.holds_dates(column)
                or words.isdisjoint(WORDS["no"])
            ):
                known = np.array([key(cell) in answers for cell in reading.cells(column)])
                reading.require(column, known, ". Write yes or no.")
        if no:
            missed = [i for i, cell in enumerate(reading.cells(column)) if key(cell) in no]
            if len(missed) == len(reading):
                raise DataError(f"By {reading.name(column)}, no fault was found. Correct it.")
            reading = reading.without(missed, f"that {reading.name(column)} marks as not found")
    return reading


def _clock(reading: Reading) -> int | None:
    """The column of detection times or dates, if there is one."""
    if said := reading.said("time", "gap", "clock", "period", *DATES):
        return said[0]
    numeric = [i for i in reading.numeric("time") if i not in times_of_day(reading)]
    if numeric:
        return reading.only(numeric, "the times")
    if any(
        map(
            reading.holds_dates,
            reading.having("created", "found", "date", "time", "clock", "period"),
        )
    ):
        return date_column(reading)
    # "Day" tells the time, but "Test" or "Build" may be a mere name.
    periods = [i for i in reading.numeric("period") if unit_of_heading(reading.headings[i])]
    found = (
        reading.having("time", "clock") + reading.numeric("found", "date") + reading.numeric("gap")
    )
    return next(iter(found + periods), None)
