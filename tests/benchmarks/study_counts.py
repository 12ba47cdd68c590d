"""The charts on counts and on real records: python -m tests.benchmarks.study_counts [STUDY ...].

All figures are percentages. The studies of real records need SREL_REFERENCE.
"""

import os
import sys
from functools import partial
from pathlib import Path

import numpy as np

import srel
from srel.charts import calibrated_chart, change_since, count_chart
from tests.benchmarks.harness import heading, row
from tests.benchmarks.study_charts import percent, run
from tests.charts.count_trials import SCATTERS, TRENDS, healthy_weeks, one_bad_week, one_change


def false_alarms():
    heading(
        "Healthy weeks that signal; 20 charts a cell, or 60 if short or with a baseline",
        "Trend",
        "Weeks",
        "Mean",
        *SCATTERS,
    )
    cells = [(trend, 52, 10, None) for trend in TRENDS]
    cells += [("level", 12, 10, None), ("level", 52, 1, None), ("falling", 26, 200, None)]
    cells += [("level", 80, 10, 20), ("falling", 80, 10, 20)]
    for trend, weeks, mean, baseline in cells:
        trials = (
            partial(healthy_weeks, trend, scatter, weeks, mean, baseline=baseline)
            for scatter in SCATTERS
        )
        runs = 60 if baseline or weeks < 20 else 20
        rates = (run(trial, runs, trial.args, baseline)["signals"] for trial in trials)
        row(trend + ", baseline 20" * bool(baseline), weeks, mean, *map(percent, rates))


def bad_weeks():
    heading("One week at four times a Poisson mean of 10; 200 runs", "Weeks", "Baseline", "Caught")
    for weeks, baseline in ((20, None), (12, None), (40, 20), (40, None)):
        caught = run(partial(one_bad_week, weeks, baseline=baseline), 200, weeks, baseline)[
            "caught"
        ]
        row(weeks, baseline or "", percent(caught, 1))


def changes():
    heading("95% intervals that hold the ratio; 1,000 runs", "Weeks", "Mean", "Ratio", *SCATTERS)
    for cell in ((20, 10, 10, 1), (20, 10, 10, 2), (26, 2, 10, 3), (4, 4, 10, 1), (20, 10, 0.5, 2)):
        held = (run(partial(one_change, s, *cell), 1000, s, cell)["held"] for s in SCATTERS)
        row(f"{cell[0]} and {cell[1]}", *cell[2:], *(percent(rate, 1) for rate in held))


def real(folder, kind):
    paths = sorted((Path(os.environ["SREL_REFERENCE"]) / folder).glob("*.csv"))
    return [record for record in map(srel.read, paths) if isinstance(record, kind)]


def real_records():
    heading("Real records", "Chart", "Records", "Points", "Signal", "Worse")

    def tell(name, charts):
        points = sum(chart.judged for chart in charts)
        found = (sum(len(getattr(c, kind)) for c in charts) for kind in ("signals", "worse"))
        row(name, len(charts), points, *(f"{100 * n / points:.2f}" for n in found))

    weekly = real("weekly", srel.FailureCounts)
    tell("Counts, weekly", list(map(count_chart, weekly)))
    tell("Counts, classic", list(map(count_chart, real("datasets", srel.FailureCounts))))
    charts = list(map(calibrated_chart, real("datasets", srel.FailureTimes)))
    tell("Calibrated, classic", charts)
    tell("The same, fit passed", [chart for chart in charts if chart.fit_check.fits])
    tell("The same, fit rejected", [chart for chart in charts if not chart.fit_check.fits])

    heading("A change put at every fourth week of the weekly records", "Before", "Cuts", "Found")
    for before in (None, 12):
        found = [
            change_since(srel.growth.until(data, week + 4), week, before=before).p_value < 0.05
            for data in weekly
            for week in range(12, int(data.end) - 3, 4)
        ]
        row(before or "all", len(found), f"{100 * np.mean(found):.1f}")


if __name__ == "__main__":
    for study in (real_records, bad_weeks, changes, false_alarms):
        if study.__name__ in sys.argv or not sys.argv[1:]:
            study()
