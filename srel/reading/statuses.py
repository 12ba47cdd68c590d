"""Which defects are open, by each tracker's own words for it."""

import numpy as np
from numpy.typing import NDArray

from srel.errors import Overcount
from srel.reading.table import Table
from srel.reading.vocabulary import WORDS, key
from srel.wording import listed, quoted

Flags = NDArray[np.bool_]


def says_closed(status: str) -> bool | None:
    """Whether a status is a closed one, or None if it is not known. "Closed (fixed)" is."""
    words = key(status).lstrip("0123456789 ")
    for spelling in (words, words.partition(" ")[0]):
        if spelling in WORDS["open"]:
            return False
        if spelling in WORDS["closed"] | WORDS["not_a_fault"]:
            return True
    return None


def closed_rows(table: Table, dated: Flags | None) -> tuple[Flags | None, list[str]]:
    """Which rows are closed, if anything shows it. `dated` marks those with a resolved date."""
    signs = [
        np.array([key(cell) not in WORDS["unresolved"] | {""} for cell in table.cells(i)], bool)
        for i in table.having("resolution")[:1]
    ] + ([] if dated is None else [dated])
    if not (columns := table.having("state") + table.having("state_category")):
        if not signs:
            return None, ["Nothing in the export tells open defects from closed ones."]
        note = "There is no status, so defects with a resolution or its date count as closed."
        return np.any(signs, axis=0), [note]
    meanings = np.full(len(table.rows), np.nan)
    for column in columns:
        cells = table.cells(column)
        known = {cell: says_closed(cell) for cell in set(cells)}
        meanings = np.where(
            np.isnan(meanings), np.array([known[c] for c in cells], float), meanings
        )
    # Some trackers date every row's last change as "resolved", which then shows nothing.
    signs = [
        s for s in signs if not s.all() and 2 * s[meanings == 0].sum() <= (meanings == 0).sum()
    ]
    statuses, unknown = np.array(table.cells(columns[0]), object), np.isnan(meanings)
    closed, notes = meanings == 1, [f"Read {table.name(columns[0])} as the status."]
    for status in set(statuses[unknown]) if signs else ():
        rows = unknown & (statuses == status)
        closed[rows] = signs[0][rows] if not status else signs[0][rows].mean() > 0.5
    for rows, state in ((unknown & closed, "closed"), (unknown & ~closed, "open")):
        if names := listed(map(quoted, dict.fromkeys(statuses[rows]))) * bool(rows.any()):
            notes.append(
                f"By their resolutions, took the statuses {names} as {state}."
                if signs
                else Overcount(
                    f"The statuses {names} are not known, so those defects count as open. "
                    "Export the resolution or its date too."
                )
            )
    return closed, notes
