"""Does combining growth curves gain by a better middle, or by a wider interval?

SREL_REFERENCE=FOLDER python -m tests.benchmarks.study_widths
"""

import os
from pathlib import Path

import numpy as np

from srel import growth
from srel.forecasting import scoring
from tests.benchmarks.harness import heading, row
from tests.forecasting.real_records import halves


def logs(forecaster, horizon):
    """log(1 + q) at the backtest's seven levels, with the expected count for the middle one."""
    found = [forecaster.forecast(horizon, confidence_level=level) for level in (0.5, 0.8, 0.95)]
    ends = [*(f.low for f in found[::-1]), found[0].expected, *(f.high for f in found)]
    return np.log1p(np.minimum(ends, 1e6))


if __name__ == "__main__":
    split = halves(Path(os.environ["SREL_REFERENCE"]))
    trials = [cut for half in split.values() for x in half.values() for cut in scoring.cuts(x)]
    fits = ((growth.compare(past), horizon) for past, horizon, _ in trials)
    best, combined = np.swapaxes([(logs(x.best, h), logs(x, h)) for x, h in fits], 0, 1)
    widened = np.maximum(combined - combined[:, 3:4] + best[:, 3:4], 0)
    came = np.array([seen for *_, seen in trials])
    heading("Where the combination's gain comes from", "Forecast", "Score", "Held by 95%")
    for name, quantiles in {
        "The best curve alone": best,
        "Its middle, with the combination's width": widened,
        "The combination": combined,
    }.items():
        score, *held = scoring.judged(np.expm1(quantiles).round(6), came)
        row(name, f"{score:.3f}", f"{held[-1]:.0%}")
