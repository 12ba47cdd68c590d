"""The backlog of a tracker: what is open, how long fixes take, and what will be open by a date.

Every function takes the `Defects` that `srel.read_defects` gives. docs/weekly.md has the methods.
"""

from srel.backlog.outlook import Backtest, OpenForecast, backtest, chance_no_blocker, forecast
from srel.backlog.survival import TimeToFix, time_to_fix
from srel.backlog.tallies import Ages, Flow, ages, flow

__all__ = [
    "Ages",
    "Backtest",
    "Flow",
    "OpenForecast",
    "TimeToFix",
    "ages",
    "backtest",
    "chance_no_blocker",
    "flow",
    "forecast",
    "time_to_fix",
]
