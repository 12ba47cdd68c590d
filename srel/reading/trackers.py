"""Warnings about tracker exports. They quote types and states, never titles or people."""

import re
from collections import Counter

import numpy as np

from srel.errors import Overcount
from srel.reading.dates import DAY, spelled
from srel.reading.table import Table
from srel.reading.vocabulary import DATA, WORDS, key
from srel.records import Floats
from srel.wording import count, listed, quoted


def note_export(table: Table) -> None:
    """Warn if the export, before any filter, looks incomplete."""
    caps = DATA["caps"] | (DATA["json_caps"] if table.place == "record" else {})
    if tool := caps.get(str(len(table.rows))):
        table.warn(
            f"There are exactly {len(table.rows):,} rows, which is the default limit of {tool}. "
            "The export may have been capped: check it against the tracker's own count."
        )
    for column in table.having("state")[:1]:
        if len(table.rows) > 2 and {key(cell) for cell in table.cells(column)} <= WORDS["open"]:
            table.warn(
                "Every issue is open. If the export left out the closed ones, export again "
                "with them (gh needs --state all)."
            )


def note_rows(table: Table, seconds: Floats, timed: bool) -> None:
    """Warn of rows, among those kept, that may not each be one newly found defect."""
    filtered = {i for rule in table.options.where for i in table.find(rule.column, "where")}
    _note_types(table, filtered)
    for column in table.having("resolution"):
        if rows := sum(key(cell) in WORDS["not_a_fault"] for cell in table.cells(column)):
            table.warn(
                f"{table.subject(column)} marks {count(rows, 'row')} as duplicate "
                "or not a fault. They are counted, unless where leaves them out.",
                Overcount,
            )
    for column in [i for i, heading in enumerate(table.headings) if heading == "pull_request"]:
        if rows := sum(map(bool, table.cells(column))):
            table.warn(
                f"The rows include {count(rows, 'pull request')}. "
                'To leave them out, set where to "pull_request=".',
                Overcount,
            )
    for column in (table.having("id") or table.having("index"))[:1]:
        pairs = [
            pair for pair in zip(table.cells(column), seconds.tolist(), strict=True) if pair[0]
        ]
        if repeats := len(pairs) - len(set(pairs)):
            table.warn(
                f"The same date and {table.name(column)} are repeated in "
                f"{count(repeats, 'row')}, each counted as a failure. "
                "If exports overlap, remove the repeats.",
                Overcount,
            )
    _note_bulk(table, seconds, timed)


def _note_types(table: Table, filtered: set[int]) -> None:
    for column in table.having("type")[:1]:
        types = Counter(table.cells(column))
        if len(set(map(key, types))) > 1 and column not in filtered:
            mix = listed((f"{quoted(name)} ({n:,})" for name, n in types.most_common()), 6)
            bug = next(filter(_means_bug, types), "Bug")
            table.warn(
                f"The rows mix issue types, and all count as failures: {mix}. To keep only "
                f"defects, set where, as in {quoted(table.headings[column] + '=' + bug)}.",
                Overcount,
            )
    labels = [i for i, heading in enumerate(table.headings) if key(heading) in ("label", "labels")]
    if labels and not filtered and not table.having("type"):
        cells = Counter("\n".join(row[i] for i in labels) for row in table.rows)
        names: Counter[str] = Counter()
        for cell, rows in cells.items():
            if name := next(filter(_means_bug, re.split(r"[\n,;]", cell)), None):
                names[name.strip()] += rows
        if (bugs := names.total()) < len(table.rows):
            bug = max(names, key=names.__getitem__, default="bug")
            table.warn(
                f"The rows may mix issue types: {bugs:,} of {len(table.rows):,} are labelled as "
                "bugs, and all count as failures. To keep only defects, set where, as in "
                f"{quoted(table.headings[labels[0]] + '=' + bug)}.",
                Overcount,
            )


def _means_bug(name: str) -> bool:
    words = key(name).split()
    return not WORDS["defect"].isdisjoint(words) and WORDS["negation"].isdisjoint(words)


def _note_bulk(table: Table, seconds: Floats, timed: bool) -> None:
    """Look for far more rows in one minute (or on one day) than the rest would suggest."""
    ordered = np.sort(seconds)
    within = np.searchsorted(ordered, ordered + 60) - np.arange(ordered.size)
    most, first = int(within.max()), ordered[within.argmax()]
    _, sizes = np.unique(ordered // 60, return_counts=True)
    usual = np.median(np.sort(sizes)[:-1]) if sizes.size > 1 else 0
    if most >= (max(5, 5 * usual) if timed else max(20, 10 * usual)):
        table.warn(
            f"{most:,} rows were created {'within a minute of' if timed else 'on'} "
            f"{spelled(first)}. That looks like a bulk import, which hides when they were found. "
            "If it is, set start to a later date."
        )


def note_stray(table: Table, seconds: Floats) -> None:
    """A mistyped year puts one row far from all the others, and so stretches the whole record."""
    order = np.argsort(seconds)
    for row, rest in ((order[0], order[1:]), (order[-1], order[:-1])) if order.size > 2 else ():
        distance = np.abs(seconds[rest] - seconds[row]).min()
        if distance > max(200 * DAY, 2 * np.ptp(seconds[rest])):
            table.warn(
                f"The date on {table.at(row)}, {spelled(seconds[row])}, is "
                f"{distance / DAY:,.0f} days from any other. Check its year."
            )
