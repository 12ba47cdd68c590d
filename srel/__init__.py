"""Software reliability from test records.

How many faults remain: `srel.jelinski_moranda` and `srel.seeding`.
Is the process getting worse: `srel.charts`. Can we ship: `srel.growth`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from srel._version import __version__
from srel.errors import Caution, DataError

if TYPE_CHECKING:
    from srel import charts, growth, jelinski_moranda, montecarlo, seeding
    from srel.datasets import load
    from srel.reading import read, read_seeding
    from srel.records import FailureCounts, FailureTimes, SeedingLog

__all__ = [
    "Caution",
    "DataError",
    "FailureCounts",
    "FailureTimes",
    "SeedingLog",
    "__version__",
    "charts",
    "growth",
    "jelinski_moranda",
    "load",
    "montecarlo",
    "read",
    "read_seeding",
    "seeding",
]

# Names load on first use, so that `srel --help` does not wait for numpy and scipy.
_HOMES = {
    "FailureCounts": "records",
    "FailureTimes": "records",
    "SeedingLog": "records",
    "load": "datasets",
    "read": "reading",
    "read_seeding": "reading",
}


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(import_module(f"srel.{_HOMES[name]}"), name)
    if name in __all__:
        return import_module(f"srel.{name}")
    raise AttributeError(f"module 'srel' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
