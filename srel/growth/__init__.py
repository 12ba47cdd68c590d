"""Can we ship? Reliability growth models: fit them, judge them, forecast and decide.

`fit` takes one model of `MODELS`, and `compare` ranks and combines them all. Both results
forecast, and say how much longer to test. `laplace`, `goodness_of_fit` and `prequential` say
whether to believe them, and `demonstration` is the acceptance test for a frozen program.
Chapter 6 teaches the methods.
"""

from srel.growth.acceptance import Demonstration, demonstration
from srel.growth.comparison import Comparison, compare
from srel.growth.fitting import Fit, fit
from srel.growth.goodness import GoodnessOfFit, goodness_of_fit
from srel.growth.models import MODELS, Model
from srel.growth.replay import Prequential, prequential
from srel.growth.trend import Trend, laplace
from srel.records.cuts import since, until
from srel.results import Estimate, Forecast

__all__ = [
    "MODELS",
    "Comparison",
    "Demonstration",
    "Estimate",
    "Fit",
    "Forecast",
    "GoodnessOfFit",
    "Model",
    "Prequential",
    "Trend",
    "compare",
    "demonstration",
    "fit",
    "goodness_of_fit",
    "laplace",
    "prequential",
    "since",
    "until",
]
