"""Control charts: is the failure process getting worse?

`calibrated_chart` is the one to act on. `mean_value_chart` is the chart of Krishna Mohan, Satya
Prasad and Kantam, reproduced for study.
"""

from srel.charts.calibrated import calibrated_chart
from srel.charts.fit_check import FitCheck
from srel.charts.mean_value import MeanValueChart, mean_value_chart
from srel.charts.signals import CalibratedChart, Signal

__all__ = [
    "CalibratedChart",
    "FitCheck",
    "MeanValueChart",
    "Signal",
    "calibrated_chart",
    "mean_value_chart",
]
