"""Find, run and export the notebooks. `Report` is the part that the notebooks themselves use."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from srel.workbook.report import Report

__all__ = ["Report"]


def __getattr__(name: str) -> Any:
    # Loaded on first use: the command line needs this package, but not matplotlib.
    if name != "Report":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from srel.workbook.report import Report

    return Report
