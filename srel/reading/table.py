"""Named columns of text, with the place of each row and the notes made so far."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress, islice
from operator import itemgetter

import numpy as np
from numpy.typing import NDArray

from srel.errors import Caution, DataError, Overcount
from srel.reading.grid import Row, is_date, is_number
from srel.reading.options import Filter, Options
from srel.reading.vocabulary import key
from srel.wording import count, listed, places, quoted


def _plain(text: str) -> str:
    """`text` without the differences that nobody means: case, spacing and character width."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


@dataclass(frozen=True)
class Table:
    """Every row has one cell for each heading. Columns are known by their position."""

    headings: Row
    roles: list[str | None]  # from the vocabulary at first; `layout` settles those left open
    rows: list[Row]
    numbers: Sequence[int]
    place: str
    separator: str | None
    description: str  # the text above the headings
    options: Options
    notes: list[str]  # shared with every table cut from this one

    def having(self, *roles: str) -> list[int]:
        """The columns that play any of these roles, and are not empty."""
        return [i for i, name in enumerate(self.roles) if name in roles and self.sample(i)]

    def numeric(self, *roles: str | None) -> list[int]:
        """The columns that play any of these roles, and hold numbers."""
        return [i for i, name in enumerate(self.roles) if name in roles and self.holds_numbers(i)]

    def cells(self, column: int) -> list[str]:
        return list(map(str.strip, map(itemgetter(column), self.rows)))

    @cached_property
    def _samples(self) -> dict[int, list[str]]:
        return {}

    def sample(self, column: int) -> list[str]:
        """The first few cells that are not empty."""
        if column not in self._samples:
            # An export has hundreds of empty custom fields: search only known columns to the end.
            known = column < len(self.roles) and (self.roles[column] or column == self.chosen)
            rows = self.rows if known else self.rows[:2000]
            cells = filter(None, map(str.strip, map(itemgetter(column), rows)))
            self._samples[column] = list(islice(cells, 50))
        return self._samples[column]

    def holds_dates(self, column: int) -> bool:
        sample = self.sample(column)
        return 2 * sum(map(is_date, sample)) > len(sample)

    def holds_numbers(self, column: int) -> bool:
        sample = self.sample(column)
        return 2 * sum(is_number(c) and not is_date(c) for c in sample) >= len(sample) > 0

    def name(self, column: int) -> str:
        heading = self.headings[column]
        return f"column {quoted(heading) if heading else column + 1}"

    def subject(self, column: int) -> str:
        """The name, to begin a sentence. The heading keeps its own letter case."""
        return "C" + self.name(column)[1:]

    def names(self, columns: Iterable[int] | None = None) -> str:
        chosen = range(len(self.headings)) if columns is None else columns
        names = (quoted(self.headings[i]) if self.headings[i] else str(i + 1) for i in chosen)
        return listed(dict.fromkeys(names), 40)

    def at(self, row: int) -> str:
        return f"{self.place} {self.numbers[row]}"

    def fault(self, row: int, column: int, complaint: str) -> DataError:
        """The error for one cell. `complaint` goes on from "... has 'x' in column 'y'"."""
        cell = self.rows[row][column].strip()
        return DataError(
            f"{self.at(row).capitalize()} has {quoted(cell) if cell else 'nothing'} "
            f"in {self.name(column)}{complaint}"
        )

    def warn(self, note: str, tone: type[Caution] = Caution) -> None:
        """Add a note that may overturn the answer."""
        self.notes.append(tone(note))

    def take(self, rows: Iterable[int]) -> "Table":
        rows = list(rows)
        return replace(
            self, rows=[self.rows[i] for i in rows], numbers=[self.numbers[i] for i in rows]
        )

    def without(self, rows: Iterable[int], reason: str, tone: type[str] = str) -> "Table":
        """Leave these rows out, and account for them in the notes."""
        if not (gone := set(rows)):
            return self
        where = places(self.place, [self.numbers[i] for i in sorted(gone)])
        self.notes.append(tone(f"Left out {count(len(gone), 'row')} {reason} ({where})."))
        return self.take(i for i in range(len(self.rows)) if i not in gone)

    def find(self, name: str, option: str) -> list[int]:
        """The columns under this heading, as typed or nearly so, or the one with this number."""
        for form in (str.strip, _plain, lambda text: key(text).replace(" ", "")):
            found = [i for i, heading in enumerate(self.headings) if form(heading) == form(name)]
            if found and form(name):
                return found
        if name.strip() in map(str, range(1, len(self.headings) + 1)):
            return [int(name) - 1]
        raise DataError(
            f"{option} names the column {quoted(name)}, and there is none. "
            f"The columns are {self.names()}."
        )

    @cached_property
    def chosen(self) -> int | None:
        """The column that the `column` option names."""
        if self.options.column is None:
            return None
        found = self.find(self.options.column, "column")
        if len(found) > 1:
            raise DataError(
                f"Several columns are headed {quoted(self.options.column)}. "
                f"Set column to the number of one: {listed(str(i + 1) for i in found)}."
            )
        return found[0]

    def only(self, columns: list[int], what: str) -> int | None:
        """The one column of these, if there is any. The `column` option chooses among several."""
        if self.chosen in columns:
            return self.chosen
        if any(self.cells(i) != self.cells(columns[0]) for i in columns[1:]):
            names = (f"{i + 1} ({quoted(self.headings[i])})".replace(' ("")', "") for i in columns)
            raise DataError(
                f"The columns {listed(names)} could each hold {what}. Set column to one."
            )
        return columns[0] if columns else None

    def matching(self, *, may_be_empty: bool = False) -> NDArray[np.bool_]:
        """Which rows pass every `where` condition. The notes count the others."""
        keep = np.ones(len(self.rows), bool)
        for condition in self.options.where:
            before = int(keep.sum())
            keep = self._apply(condition, keep, may_be_empty)
            self.notes.append(
                f"The filter {quoted(condition.text)} kept {keep.sum():,} of "
                f"{count(before, 'row')} and left out {before - keep.sum():,}."
            )
        return keep

    def filtered(self) -> "Table":
        return self.take(np.flatnonzero(self.matching()).tolist()) if self.options.where else self

    def _apply(
        self, condition: Filter, keep: NDArray[np.bool_], may_be_empty: bool
    ) -> NDArray[np.bool_]:
        wanted = {_plain(value) for value in condition.values}
        columns = self.find(condition.column, "where")
        hit, blank = np.zeros_like(keep), np.ones_like(keep)
        seen: set[str] = set()
        left: Counter[str] = Counter()
        for column in columns:  # Jira repeats a heading for each label
            cells = self.cells(column)
            marks = r"[\n,;]" if self.roles[column] == "labels" else r"\n"
            parts = {cell: [p.strip() for p in re.split(marks, cell)] for cell in set(cells)}
            forms = {cell: set(map(_plain, {cell, *parts[cell]})) - {""} for cell in parts}
            hit |= [not wanted.isdisjoint(forms[cell]) for cell in cells]
            blank &= [not cell for cell in cells]
            seen.update(*forms.values())
            for cell, rows in Counter(compress(cells, keep.tolist())).items():
                left.update(dict.fromkeys(parts[cell], rows))
        result = keep & ((hit | blank if "" in wanted else hit) != condition.negated)
        if not result.any() and not (may_be_empty and wanted & (seen | {""})):
            values = listed((quoted(value) for value, _ in left.most_common()), 20)
            raise DataError(
                f"No row passes the filter {quoted(condition.text)}. "
                f"The values in {self.name(columns[0])} are {values}. Correct where."
            )
        if absent := [v for v in condition.values if v and _plain(v) not in seen]:
            tone = Overcount if condition.negated else Caution
            self.notes.append(
                tone(
                    f"No row has {listed(map(quoted, absent))} in {self.name(columns[0])}. "
                    "Check the spelling."
                )
            )
        return result
