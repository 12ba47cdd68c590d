"""Forecast the last third of each real data set from its first two thirds.

    SREL_REFERENCE=FOLDER python -m tests.benchmarks.study_backtest
"""

import os
import sys
from pathlib import Path

import numpy as np

from srel import FailureCounts, growth
from tests.growth.reference_data import records


def interval_score(low, high, actual, alpha=0.05):
    """Gneiting and Raftery's score: the width, plus 2/alpha times any miss. Lower is better."""
    return high - low + 2 / alpha * (max(low - actual, 0) + max(actual - high, 0))


def backtest(data, share=2 / 3):
    """The failures seen before and after the cut, and each contender's forecast of the latter."""
    cut = share * data.end
    if isinstance(data, FailureCounts):
        cut = data.ends[data.ends <= cut * (1 + 1e-9)][-1]
    past = growth.until(data, cut)
    comparison = growth.compare(past)
    contenders = {
        "Combined": comparison,
        "Best AIC": comparison.best,
        "Exponential": comparison["exponential"],
    }
    forecasts = {name: each.forecast(data.end - cut) for name, each in contenders.items()}
    return past.n, data.n - past.n, forecasts


def main(folder):
    sets = records(folder)
    print("| Fitted on | Forecast | Held | Too high | Too low | Mean score | Median | Per failure |")
    print("|---|---|--:|--:|--:|--:|--:|--:|")
    for label, share in (("2/3", 2 / 3), ("1/2", 1 / 2), ("5/6", 5 / 6)):
        runs = [backtest(data, share) for data in sets.values()]
        seen, actual = np.array([run[:2] for run in runs]).T
        for name in runs[0][2]:
            low, high = np.array([tuple(run[2][name]) for run in runs], dtype=float).T
            scores = np.array(list(map(interval_score, low, high, actual)))
            over, under = (actual < low).sum(), (actual > high).sum()
            print(
                f"| {label} | {name} | {len(runs) - over - under} of {len(runs)} | {over} | {under} "
                f"| {scores.mean():.1f} | {np.median(scores):.0f} | {np.mean(scores / seen):.2f} |",
                flush=True,
            )


if __name__ == "__main__":
    if not os.environ.get("SREL_REFERENCE"):
        sys.exit("Set SREL_REFERENCE to the folder of reference data.")
    main(Path(os.environ["SREL_REFERENCE"]))
