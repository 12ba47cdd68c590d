"""What was observed: validated, immutable records that every method takes."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from srel.errors import DataError, require_whole

Floats = NDArray[np.float64]


def _numbers(values: ArrayLike, name: str) -> Floats:
    """Copy `values` into a flat array of finite numbers, none of them negative."""
    try:
        if np.asarray(values).dtype.kind in "mMc":
            raise TypeError("dates, durations and complex values have no unit here")
        array = np.array(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise DataError(
            f"Each {name} must be a plain number ({error}). For a file or dates, use srel.read."
        ) from None
    if array.ndim != 1:
        raise DataError(f"Give each {name} in one flat list; this has shape {array.shape}.")
    bad = np.flatnonzero(~(np.isfinite(array) & (array >= 0)))
    if bad.size:
        raise DataError(
            f"{name.capitalize()} {bad[0] + 1} is {array[bad[0]]:g}. "
            f"Each {name} must be a finite number, 0 or more: correct or remove it."
        )
    return array


def _require_order(values: Floats, name: str, cure: str, *, strict: bool = False) -> None:
    steps = np.diff(values)
    bad = np.flatnonzero(steps <= 0 if strict else steps < 0)
    if bad.size:
        i = bad[0]
        raise DataError(
            f"{name.capitalize()} {i + 2} is {values[i + 1]:g}, "
            f"which is not after {name} {i + 1} ({values[i]:g}). {cure}"
        )


class _Record:
    """Freezing and comparison, for dataclasses that hold arrays."""

    def _freeze(self, **fields: object) -> None:
        for name, value in fields.items():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False
            object.__setattr__(self, name, value)

    def __eq__(self, other: object) -> bool:
        """Records are equal when they hold the same observations, whatever their notes."""
        return type(other) is type(self) and all(
            np.array_equal(value, getattr(other, name))
            for name, value in vars(self).items()
            if name not in ("notes", "unit", "origin")
        )


@dataclass(frozen=True, init=False, repr=False, eq=False)
class FailureTimes(_Record):
    """The time of each failure since testing began, and the time at which observation ended.

    `unit` is a plural such as "seconds", if it is known. For dated records `origin` is the
    moment that time 0 stands for, and the unit is days. `notes` say how the data were read.
    """

    times: Floats
    end: float
    unit: str | None
    origin: datetime | None
    notes: tuple[str, ...]

    def __init__(
        self,
        times: ArrayLike,
        end: float | None = None,
        *,
        unit: str | None = None,
        origin: datetime | None = None,
        notes: Iterable[str] = (),
    ) -> None:
        array = _numbers(times, "failure time")
        _require_order(array, "failure time", "Sort the times or, if they are gaps, use from_gaps.")
        if end is None and not array.size:
            raise DataError("There are no failures. Give some, or the `end` of a clean test.")
        last = float(array[-1]) if array.size else 0.0
        stop = last if end is None else float(_numbers([end], "end")[0])
        # A sum of decimal gaps can overshoot the same total, typed as `end`, by a rounding error.
        if stop < last * (1 - 1e-12):
            raise DataError(
                f"end is {stop:g}, before the last failure at {last:g}. "
                "Give the total time on test, counted from its start."
            )
        stop = last if stop <= last * (1 + 1e-12) else stop
        self._freeze(times=array, end=stop, unit=unit, origin=origin, notes=tuple(notes))

    @classmethod
    def from_gaps(cls, gaps: ArrayLike, end: float | None = None, **details: Any) -> Self:
        """Build the record from the times between failures. `end` counts from the start."""
        return cls(np.cumsum(_numbers(gaps, "gap")), end, **details)

    @property
    def gaps(self) -> Floats:
        """The time from each failure's predecessor, or from the start for the first."""
        return np.diff(self.times, prepend=0.0)

    @property
    def n(self) -> int:
        """The number of failures."""
        return self.times.size

    def first(self, n: int) -> Self:
        """The record as it stood at the moment of failure `n`."""
        if require_whole("n", n) > self.n:
            raise DataError(f"n is {n}, but the record has {self.n} failures. Ask for fewer.")
        return type(self)(self.times[: int(n)], unit=self.unit, origin=self.origin)

    def __repr__(self) -> str:
        return f"FailureTimes({self.n} failures in {self.end:g} {self.unit or 'time units'})"


@dataclass(frozen=True, init=False, repr=False, eq=False)
class FailureCounts(_Record):
    """`counts[i]` failures in the interval that ends at `ends[i]`. The first starts at 0.

    `unit`, `origin` and `notes` are as for `FailureTimes`.
    """

    ends: Floats
    counts: NDArray[np.int64]
    unit: str | None
    origin: datetime | None
    notes: tuple[str, ...]

    def __init__(
        self,
        ends: ArrayLike,
        counts: ArrayLike,
        *,
        unit: str | None = None,
        origin: datetime | None = None,
        notes: Iterable[str] = (),
    ) -> None:
        edges, tally = _numbers(ends, "interval end"), _numbers(counts, "count")
        if edges.size != tally.size or not edges.size:
            raise DataError(
                f"There are {edges.size} interval ends and {tally.size} counts. "
                "Give one count for each interval, and at least one interval."
            )
        if edges[0] == 0:
            raise DataError("Interval end 1 is 0. Give the time at which each interval ends.")
        _require_order(edges, "interval end", "Give each interval once, in order.", strict=True)
        bad = np.flatnonzero((tally != np.floor(tally)) | (tally > 2**53))
        if bad.size:
            raise DataError(f"Count {bad[0] + 1} is {tally[bad[0]]:g}. Give a whole number.")
        self._freeze(
            ends=edges, counts=tally.astype(np.int64), unit=unit, origin=origin, notes=tuple(notes)
        )

    @property
    def n(self) -> int:
        """The number of failures."""
        return int(self.counts.sum())

    @property
    def end(self) -> float:
        """The end of the last interval."""
        return float(self.ends[-1])

    def __repr__(self) -> str:
        return (
            f"FailureCounts({self.n} failures in {self.ends.size} intervals, "
            f"{self.end:g} {self.unit or 'time units'})"
        )


@dataclass(frozen=True, init=False, repr=False, eq=False)
class SeedingLog(_Record):
    """Detections in order, each real or seeded, from a program in which `seeded` were planted.

    `times` is optional and serves to mark ties: detections with one time have no known order.
    With times, the rows are sorted by time, and real before seeded within a tie, so that the
    record is the same whatever order the rows came in.
    """

    is_seeded: NDArray[np.bool_]
    seeded: int
    times: Floats | None
    notes: tuple[str, ...]

    def __init__(
        self,
        is_seeded: ArrayLike,
        seeded: int,
        *,
        times: ArrayLike | None = None,
        notes: Iterable[str] = (),
    ) -> None:
        seeded = require_whole("seeded", seeded)
        flags = np.asarray(is_seeded)
        if flags.ndim != 1:
            raise DataError("Give is_seeded as one flat list of True (seeded) and False (real).")
        for row, flag in enumerate(flags.tolist() if flags.dtype != bool else (), start=1):
            if flag not in (0, 1):
                raise DataError(
                    f"Detection {row} is {flag!r}. Give True for seeded and False for real, "
                    "or read labels with srel.read_seeding."
                )
        flags = flags.astype(bool)
        if flags.sum() > seeded:
            raise DataError(
                f"Detection {np.flatnonzero(flags)[seeded] + 1} is seeded fault number "
                f"{seeded + 1}, but seeded is {seeded}. Give the number that were planted, "
                "and log each fault once."
            )
        clock = None if times is None else _numbers(times, "detection time")
        if clock is not None:
            if clock.size != flags.size:
                raise DataError(
                    f"There are {flags.size} detections and {clock.size} times. Give one each."
                )
            order = np.lexsort((flags, clock))
            flags, clock = flags[order], clock[order]
        self._freeze(is_seeded=flags, seeded=seeded, times=clock, notes=tuple(notes))

    @property
    def n(self) -> int:
        """The number of detections, real and seeded."""
        return self.is_seeded.size

    @property
    def seeded_found(self) -> int:
        """The seeded faults detected, M in the papers."""
        return int(self.is_seeded.sum())

    @property
    def real_found(self) -> int:
        """The real faults detected, U in the papers."""
        return self.n - self.seeded_found

    def __repr__(self) -> str:
        return (
            f"SeedingLog({self.real_found} real and {self.seeded_found} "
            f"of {self.seeded} seeded faults found)"
        )


Failures = FailureTimes | FailureCounts
Record = FailureTimes | FailureCounts | SeedingLog


def require_times(data: object, method: str) -> FailureTimes:
    """Return `data` if it holds the time of each failure, as `method` needs."""
    if isinstance(data, FailureTimes):
        return data
    if isinstance(data, FailureCounts):
        dated = " Dates with no time of day are read as counts per day." * bool(data.origin)
        raise DataError(
            f"{method} needs the time of each failure, but these data are counts per interval."
            f"{dated} The release-decision notebook (srel.growth) takes counts."
        )
    raise DataError(
        f"{method} needs a FailureTimes record, not a {type(data).__name__}. "
        "Make one with srel.read(path) or srel.FailureTimes.from_gaps(gaps)."
    )
