"""A tracker's export: one row a defect, with when it came, how grave it is, and when it went."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from srel.records.base import Floats
from srel.records.failures import Failures


@dataclass(frozen=True, repr=False, eq=False)
class Defects:
    """The defects of an export, oldest first. `srel.read_defects` makes one.

    `failures` are their arrivals, observed up to `as_of`. `created` and `resolved` count days on
    that record's clock. `resolved` is infinite for a defect that is open, and NaN for one that is
    closed, at a time that the export does not give. Unless the export was read with an `end`, it
    may lie after `as_of`. `shows_status` is False if nothing in the export tells open from closed;
    every `resolved` is then NaN.

    `severity` is None if the export has no such column. `columns` holds the text of every column
    by its heading, for splitting the defects by component, version and the like.
    """

    failures: Failures
    created: Floats
    resolved: Floats
    severity: NDArray[np.str_] | None = None
    shows_status: bool = True
    columns: dict[str, NDArray[np.str_]] = field(default_factory=dict)

    @property
    def n(self) -> int:
        """The number of defects, open and closed."""
        return self.created.size

    @property
    def is_open(self) -> NDArray[np.bool_]:
        """For each defect, whether it is open."""
        return np.isinf(self.resolved)

    @property
    def open_count(self) -> int:
        """The number of defects that are open."""
        return int(self.is_open.sum())

    @property
    def as_of(self) -> datetime:
        """The moment at which observation ends."""
        assert self.failures.origin is not None
        return self.failures.origin + timedelta(seconds=round(86400 * self.failures.end))

    @property
    def notes(self) -> tuple[str, ...]:
        """How the export was read."""
        return self.failures.notes

    def __repr__(self) -> str:
        still = f", {self.open_count} open," if self.shows_status else ""
        return f"Defects({self.n} defects{still} as of {self.as_of:%Y-%m-%d})"
