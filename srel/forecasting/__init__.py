"""What comes next? Forecasts of the failures and their rate, by methods with one interface.

`fit` gives a model that forecasts, by default for a rate that drifts. `backtest` shows how each of
the `METHODS` would have done on a record's own past. docs/release.md says how they work.
"""

from srel.forecasting.drift import Drift, RateHistory
from srel.forecasting.methods import METHODS, fit
from srel.forecasting.model import Model
from srel.forecasting.scoring import Backtest, backtest

__all__ = ["METHODS", "Backtest", "Drift", "Model", "RateHistory", "backtest", "fit"]
