"""Many seeding logs in one table, so that numpy can work on all of them at once."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from srel.errors import DataError
from srel.records import Floats, SeedingLog, require_log

Flags = NDArray[np.bool_]
Integers = NDArray[np.intp]


class Ties(NamedTuple):
    """The ties that hold both kinds of fault, in order. In any other tie, order cannot matter."""

    row: Integers
    real: Integers
    seeded: Integers
    real_before: Integers
    seeded_before: Integers
    cells: Flags  # which detections of the table belong to one

    def only(self, chosen: Flags) -> "Ties":
        """Some of these ties."""
        cells = self.cells.copy()
        cells[self.cells] = np.repeat(chosen, self.real + self.seeded)
        row, real, seeded, real_before, seeded_before = (field[chosen] for field in self[:5])
        return Ties(row, real, seeded, real_before, seeded_before, cells)


@dataclass(frozen=True, repr=False, eq=False)
class Logs:
    """One log a row, padded to the longest. `logs[i]` is a `SeedingLog`.

    Row i holds `n[i]` detections, in order of time; past them `is_seeded` is False.
    Get one from `simulate_logs`, or from `Logs.of`.
    """

    is_seeded: Flags
    n: Integers
    seeded: Integers
    times: Floats | None = None

    @classmethod
    def of(cls, logs: Iterable[SeedingLog]) -> Self:
        """Stack some logs, which may differ in length and in the number seeded."""
        records = [require_log(log) for log in logs]
        if not records:
            raise DataError("There are no logs. Give at least one.")
        n = np.array([log.n for log in records])
        flags = np.zeros((n.size, max(n.max(), 1)), dtype=bool)
        times = np.zeros(flags.shape)
        for row, log in enumerate(records):
            flags[row, : log.n] = log.is_seeded
            times[row, : log.n] = np.arange(log.n) if log.times is None else log.times
        return cls(flags, n, np.array([log.seeded for log in records]), times)

    def __len__(self) -> int:
        return self.n.size

    def __iter__(self) -> Iterator[SeedingLog]:
        return (self[row] for row in range(len(self)))

    def __getitem__(self, row: int) -> SeedingLog:
        n = self.n[row]
        times = None if self.times is None else self.times[row, :n]
        return SeedingLog(self.is_seeded[row, :n], int(self.seeded[row]), times=times)

    def __repr__(self) -> str:
        return f"Logs({len(self)} logs of {self.n.min()} to {self.n.max()} detections)"

    @cached_property
    def seeded_found(self) -> Integers:
        """The seeded faults detected in each log."""
        return np.count_nonzero(self.is_seeded, axis=1)

    @cached_property
    def real_found(self) -> Integers:
        """The real faults detected in each log."""
        return self.n - self.seeded_found


def blocks(logs: Logs, cells: int = 2**16) -> Iterable[tuple[slice, Logs]]:
    """Cut the table into blocks of rows, small enough to stay in the processor's cache."""
    height = max(1, cells // logs.is_seeded.shape[1])
    for first in range(0, len(logs), height):
        rows = slice(first, first + height)
        part = rows, slice(max(logs.n[rows].max(), 1))
        times = None if logs.times is None else logs.times[part]
        yield rows, Logs(logs.is_seeded[part], logs.n[rows], logs.seeded[rows], times)


class History:
    """What had been found just before each detection: U(t−) and M(t−) in the papers."""

    def __init__(self, logs: Logs) -> None:
        self.logs = logs
        column = np.arange(logs.is_seeded.shape[1], dtype=np.int32)
        self.used = column < logs.n[:, None]
        self.seeded = np.cumsum(logs.is_seeded, axis=1, dtype=np.int32)
        self.seeded -= logs.is_seeded
        self.real = column - self.seeded
        self.ties = self._mixed_ties()

    def _mixed_ties(self) -> Ties | None:
        times, flags = self.logs.times, self.logs.is_seeded
        if times is None:
            return None
        opens = self.used.copy()
        opens[:, 1:] &= times[:, 1:] != times[:, :-1]
        if np.array_equal(opens, self.used):
            return None
        starts = np.flatnonzero(opens[self.used])
        size = np.diff(starts, append=self.logs.n.sum())
        seeded = np.add.reduceat(flags[self.used].astype(np.intp), starts)
        mixed = (seeded > 0) & (seeded < size)
        if not mixed.any():
            return None
        cells = np.zeros_like(flags)
        cells[self.used] = np.repeat(mixed, size)
        row, column = (index[mixed] for index in np.nonzero(opens))
        before = self.real[row, column].astype(np.intp), self.seeded[row, column].astype(np.intp)
        return Ties(row, (size - seeded)[mixed], seeded[mixed], *before, cells)

    @property
    def tied(self) -> Flags:
        """For each log, whether a real and a seeded detection share a time."""
        return np.isin(np.arange(len(self.logs)), [] if self.ties is None else self.ties.row)
