"""What the methods' results share: a figure with its interval, a picture, and a table."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, ClassVar


class Pictured:
    """A result that has a picture."""

    _drawn_by: ClassVar[tuple[str, ...]]  # "module.kind" in srel.show.plots, the usual one first

    def plot(self, ax: Any = None, *, kind: str | None = None, **options: Any) -> Any:
        """Draw the result on matplotlib axes, new ones by default, and return those axes."""
        # By name and only now: a method must work where there is no matplotlib.
        return import_module("srel.show.plots").plot_on(ax, self, kind, **options)


class Tabular:
    """A result that is a table."""

    _columns: ClassVar[tuple[str, ...]]  # its fields that are arrays of one length

    def _table(self) -> Any:
        """The columns as a dict of arrays or, if overridden, the rows as a list of dicts."""
        return {name: getattr(self, name) for name in self._columns}

    def to_frame(self) -> Any:
        """The result as a pandas DataFrame."""
        try:
            pandas = import_module("pandas")
        except ImportError:
            raise ImportError("to_frame needs pandas. Run: pip install pandas") from None
        return pandas.DataFrame(self._table())


@dataclass(frozen=True, repr=False)
class _Interval:
    """Unpacks to (low, high)."""

    low: float
    high: float
    confidence_level: float
    notes: tuple[str, ...] = field(compare=False)

    def __iter__(self) -> Iterator[float]:
        return iter((self.low, self.high))

    def _span(self, spec: str) -> str:
        return f"{100 * self.confidence_level:g}% interval {self.low:{spec}} to {self.high:{spec}}"


@dataclass(frozen=True, repr=False)
class Estimate(_Interval):
    """An estimate and its two-sided interval. What does not exist is `math.inf`."""

    estimate: float

    def __repr__(self) -> str:
        return f"Estimate({self.estimate:.4g}, {self._span('.4g')})"


@dataclass(frozen=True, repr=False)
class Forecast(_Interval):
    """The failures `expected` in the next `horizon`, and an interval for the count to be seen."""

    expected: float
    horizon: float

    def __repr__(self) -> str:
        ahead = f"{self.expected:.4g} failures in the next {self.horizon:g}"
        return f"Forecast({ahead}, {self._span('')})"
