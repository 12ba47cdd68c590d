"""Control charts: is the failure process getting worse?

`calibrated_chart` is the one to act on. `mean_value_chart` is the chart of Krishna Mohan, Satya
Prasad and Kantam, reproduced for study.
"""

from srel.charts.calibrated import CalibratedChart, Signal, calibrated_chart
from srel.charts.fit_check import FitCheck
from srel.charts.mean_value import MeanValueChart, mean_value_chart

__all__ = [
    "CalibratedChart",
    "FitCheck",
    "MeanValueChart",
    "Signal",
    "calibrated_chart",
    "mean_value_chart",
]
