"""Which defects are open, by each tracker's own words for it."""

import numpy as np

from srel.errors import Overcount
from srel.reading.columns.reading import Reading
from srel.reading.files.cells import Flags
from srel.reading.tables.numbers import marks
from srel.reading.vocabulary import WORDS, key
from srel.wording import listed, quoted

_CLOSED = WORDS["closed"] | WORDS["not_a_fault"]


def says_closed(status: str) -> bool | None:
    """Whether a status is a closed one, or None if it is not known. "Closed (fixed)" is."""
    words = key(status).lstrip("0123456789 ")
    for spelling in (words, words.partition(" ")[0]):
        if spelling in WORDS["open"] | _CLOSED:
            return spelling not in WORDS["open"]
    return None


def resolved_columns(export: Reading) -> list[int]:
    """The columns for the date of resolution, even if no row has one."""
    columns = [i for i in export.columns if export.roles[i] == "resolved"]
    return [
        i
        for i in columns
        if export.holds_dates(i) or not export.sample(i) or export.all_match(i, r"[\d.,]{5,}")
    ]


def _signs(export: Reading) -> list[Flags]:
    """What shows that a row is closed besides its status: a resolution, a yes, or a date."""
    signs = []
    for column in [i for i in export.columns if export.roles[i] == "resolution"][:1]:
        cells = export.cells(column)
        unresolved = {cell for cell in set(cells) if key(cell) in WORDS["unresolved"] | {""}}
        signs.append(np.array([cell not in unresolved for cell in cells], bool))
    signs += [flags for i in export.having("resolved") if (flags := marks(export, i)) is not None]
    dated = [export.body.is_filled(i) for i in resolved_columns(export)]
    return signs + [np.any(dated, axis=0)] * bool(dated)


def closed_rows(export: Reading) -> tuple[Flags | None, list[str]]:
    """Which rows are closed, if anything shows it, and how that was decided."""
    signs, columns = _signs(export), export.having("state") + export.having("state_category")
    if not columns and not signs:
        return None, ["Nothing in the export tells open defects from closed ones."]
    if not columns:
        note = "There is no status, so defects with a resolution or its date count as closed."
        return np.any(signs, axis=0), [note]
    meanings = np.full(len(export), np.nan)
    for column in columns:
        cells = export.cells(column)
        known = {cell: says_closed(cell) for cell in set(cells)}
        meanings = np.where(
            np.isnan(meanings), np.array([known[c] for c in cells], float), meanings
        )
    # Some trackers date every row's last change as "resolved", which then shows nothing.
    is_open = meanings == 0
    signs = [sign for sign in signs if not sign.all() and 2 * sign[is_open].sum() <= is_open.sum()]
    statuses, unknown = np.array(export.cells(columns[0]), object), np.isnan(meanings)
    closed, notes = meanings == 1, [f"Read {export.name(columns[0])} as the status."]
    if not signs and unknown.any():
        names = listed(map(quoted, dict.fromkeys(statuses[unknown])))
        doubt = f"The statuses {names} are not known, so those defects count as open."
        return closed, [*notes, Overcount(f"{doubt} Export the resolution or its date too.")]
    if unknown.any():
        slots = np.unique(statuses[unknown], return_inverse=True)[1]
        is_usual = 2 * np.bincount(slots, signs[0][unknown]) > np.bincount(slots)
        closed[unknown] = np.where(statuses[unknown] == "", signs[0][unknown], is_usual[slots])
    for rows, state in ((unknown & closed, "closed"), (unknown & ~closed, "open")):
        names = listed(map(quoted, dict.fromkeys(statuses[rows])))
        notes += [f"By their resolutions, took the statuses {names} as {state}."] * bool(rows.any())
    return closed, notes
