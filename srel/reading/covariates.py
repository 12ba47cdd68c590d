"""What else was measured in each interval: the test effort, and any other column of numbers."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from srel.errors import DataError
from srel.reading.numbers import numbers, require
from srel.reading.table import Table
from srel.reading.vocabulary import effort_rank
from srel.records import Floats
from srel.wording import listed, quoted


@dataclass(frozen=True)
class Measures:
    """Columns by heading, with a value for each row or interval. `effort` names one of them."""

    columns: dict[str, Floats]
    effort: str | None

    def into(self, slots: NDArray[np.intp], size: int) -> "Measures":
        """Add each value to its slot. A slot with no row had no effort, and the rest is unknown."""
        empty = np.bincount(slots, minlength=size) == 0
        return replace(
            self,
            columns={
                name: np.where(empty & (name != self.effort), np.nan, np.bincount(slots, x, size))
                for name, x in self.columns.items()
            },
        )


def measures(table: Table, used: list[int | None]) -> Measures:
    others = [
        i
        for i, role in enumerate(table.roles)
        if i not in used and role not in ("index", "id", "zeros", "period", "ignore")
        if table.headings[i] and table.holds_numbers(i)
    ]
    columns = {}
    for i in others:
        try:
            cells = table.cells(i)
            values = numbers(table, i, [cell or "0" for cell in cells]).values
            columns[table.headings[i]] = np.where([bool(cell) for cell in cells], values, np.nan)
        except DataError:
            if table.roles[i] == "effort":
                raise
    ranked = sorted(
        (i for i in others if effort_rank(table.headings[i])),
        key=lambda i: effort_rank(table.headings[i]),
    )
    effort = next(
        (i for i in table.having("effort") + ranked if table.headings[i] in columns), None
    )
    if columns:
        table.notes.append(f"Kept {listed(map(quoted, columns))} beside the counts.")
    if effort is None:
        return Measures(columns, None)
    spent = columns[table.headings[effort]]
    if np.isnan(spent).any():
        table.warn(f"{table.subject(effort)} has empty cells, so the effort is not known.")
        return Measures(columns, None)
    require(table, effort, spent >= 0, ", which is negative. Correct it.")
    table.notes.append(f"Read {table.name(effort)} as the test effort in each interval.")
    return Measures(columns, table.headings[effort])
