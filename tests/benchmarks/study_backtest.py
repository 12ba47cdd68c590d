"""Forecast the last third of each real data set from its first two thirds.

SREL_REFERENCE=FOLDER python -m tests.benchmarks.study_backtest
"""

import os
from pathlib import Path

import numpy as np

from srel import FailureCounts, growth
from srel.wording import rounded
from tests.growth.reference_data import records

CUTS = {"2/3": 2 / 3, "1/2": 1 / 2, "5/6": 5 / 6}


def interval_score(low, high, actual, alpha=0.05):
    """Gneiting and Raftery's score: the width, plus 2/alpha times any miss. Lower is better."""
    return high - low + 2 / alpha * (max(low - actual, 0) + max(actual - high, 0))


def backtest(data, share):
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


def summary(sets, share):
    """For each contender: how often its interval held, which way it missed, and its scores."""
    runs = [backtest(data, share) for data in sets]
    seen, actual = np.array([run[:2] for run in runs]).T
    table = {}
    for name in runs[0][2]:
        low, high = np.array([tuple(run[2][name]) for run in runs], dtype=float).T
        scores = np.array(list(map(interval_score, low, high, actual)))
        over, under = (actual < low).sum(), (actual > high).sum()
        table[name] = {
            "held": len(runs) - over - under,
            "mean": scores.mean(),
            "median": np.median(scores),
            "scaled": np.mean(scores / seen),
            "over": over,
            "under": under,
        }
    return table


def main(folder):
    sets = records(folder).values()
    print("| Cut at | Forecast | Held | Mean score | Median | Per failure | Too high | Too low |")
    print("|---|---|--:|--:|--:|--:|--:|--:|")
    for cut, share in CUTS.items():
        for name, row in summary(sets, share).items():
            mean, median = (f"{rounded(row[key]):g}" for key in ("mean", "median"))
            print(
                f"| {cut} | {name} | {row['held']} of {len(sets)} | {mean} | {median} "
                f"| {row['scaled']:.1f} | {row['over']} | {row['under']} |",
                flush=True,
            )


if __name__ == "__main__":
    if folder := os.environ.get("SREL_REFERENCE"):
        main(Path(folder))
    else:
        print("The backtest is skipped. Set SREL_REFERENCE to the folder of reference data.")
