"""Control charts: is the failure process getting worse?"""

from srel.charts.mean_value import MeanValueChart, mean_value_chart

__all__ = ["MeanValueChart", "mean_value_chart"]
