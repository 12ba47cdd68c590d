"""Chapter 5's answer and figures."""

from srel.show.charts_figures import calibrated, mean_value, progress, side_by_side
from srel.show.charts_words import answer, compared, signal_table, verdict

__all__ = [
    "answer",
    "calibrated",
    "compared",
    "mean_value",
    "progress",
    "side_by_side",
    "signal_table",
    "verdict",
]
