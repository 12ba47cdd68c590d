"""The backlog's forecast, measured: python -m tests.benchmarks.study_backlog [STUDY ...]."""

import sys
from functools import partial

import numpy as np

import srel
from srel import backlog
from tests.backlog.trackers import SHAPES, defects, one_forecast
from tests.benchmarks.harness import heading, row
from tests.benchmarks.study_charts import percent, run

COLUMNS = ("Mean error", "No change", "Held by the 95% interval", "Mean width")


def hadoop():
    heading("Hadoop, from day 365", "Days ahead", "Forecasts", *COLUMNS)
    for horizon in (56, 14, 182):
        test = backlog.backtest(srel.load("hadoop"), horizon, first=365, most=200)
        errors = (f"{error:.1f}" for error in (test.mean_error, test.naive_error))
        row(
            horizon,
            test.cuts.size,
            *errors,
            test.held.sum(),
            f"{np.mean(test.high - test.low):.0f}",
        )


def simulated():
    heading("Simulated trackers, 56 days ahead; 50 runs", "Shape", *COLUMNS)
    for shape in SHAPES:
        found = run(partial(one_forecast, shape, timed="weekdays" not in shape), 50, shape)
        error, naive, width = (f"{found[k].value:.1f}" for k in ("error", "no change", "width"))
        row(shape, error, naive, percent(found["held"], 0), width)


def blockers():
    def trial(shape, rng):
        created, resolved = SHAPES[shape](rng)
        blocks, day = rng.random(created.size) < 0.03, int(rng.integers(180, 700))
        resolved[blocks] = created[blocks] + rng.lognormal(np.log(6), 1, blocks.sum())
        known = defects(created, resolved, day, severity=np.where(blocks, "Blocker", "Minor"))
        clear = not np.any(blocks & (created <= day + 28) & (resolved > day + 28))
        return backlog.chance_no_blocker(known, 28), clear

    rng = np.random.default_rng(0)
    shapes = ("steady", "small", "growing", "dying down", "quarterly releases")
    said, clear = np.transpose([trial(shape, rng) for shape in shapes for _ in range(80)])
    heading(
        "No open blocker in 28 days, simulated", "Chance given", "Runs", "Its mean", "Came true"
    )
    for low, high in ((0, 0.25), (0.25, 0.5), (0.5, 0.75), (0.75, 1)):
        these = (said >= low) & (said <= high)
        row(f"{low} to {high}", these.sum(), *(f"{x[these].mean():.2f}" for x in (said, clear)))


if __name__ == "__main__":
    for study in (hadoop, simulated, blockers):
        if study.__name__ in sys.argv or not sys.argv[1:]:
            study()
