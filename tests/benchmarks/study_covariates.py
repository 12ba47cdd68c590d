"""The coverage of srel.covariates, the cost of choosing a model, and a backtest on real records.

python -m tests.benchmarks.study_covariates [PART ...], where each PART is a function here
"""

import os
import sys
from pathlib import Path

import numpy as np

import srel
from srel import covariates, growth
from tests.benchmarks.harness import heading, row
from tests.covariates import experiments
from tests.covariates.experiments import Project
from tests.covariates.records import REAL, real

AHEAD = 3


def percents(shares, *names):
    return [f"{100 * shares[name].value:.1f}" for name in names]


def coverage():
    cases = {
        **{f"`{hazard}`": (Project(hazard), None) for hazard in covariates.HAZARDS},
        "60 faults, 14 intervals": (Project(faults=60, intervals=14), None),
        "2,000 faults": (Project(faults=2000), None),
        "Faults barely running out": (Project(faults=1000, pace=0.1), None),
        "Twice the Poisson variance": (Project(scatter=2), None),
        "Four times, 600 faults": (Project(faults=600, scatter=4), None),
        "Broken: hazard in proportion to effort": (Project(proportional=True), None),
        "Broken: slow unrecorded swings of 30%": (Project(swings=0.3), None),
        "Broken: `negative_binomial` fitted as `geometric`": (
            Project("negative_binomial"),
            "geometric",
        ),
    }
    heading("95% intervals of one model, 1,000 runs", "Truth", "Forecast", "Effect", "At limit")
    for seed, (label, (project, hazard)) in enumerate(cases.items(), 100):
        shares = experiments.one_model(project, 1000, rng=seed, hazard=hazard)
        row(label, *percents(shares, "forecast", "effect", "limit"))


def choosing():
    cases = {
        "No column matters, 14 intervals": (Project(faults=60, intervals=14, strength=0), 400),
        "Two of three matter, 17 intervals": (Project(faults=80), 120),
    }
    shown = ["Has a useless column", "Calls it significant", "Best holds", "Combined holds"]
    heading("The best of 32 by AIC", "Truth", *shown, "Deviance fitted", "Predicted")
    for seed, (label, (project, runs)) in enumerate(cases.items(), 200):
        found = experiments.choosing(project, runs, rng=seed)
        deviances = (f"{found[name]:.2f}" for name in ("fitted", "predicted"))
        row(label, *percents(found, "useless", "significant", "best", "combined"), *deviances)


def returning():
    shares = experiments.returning(300, rng=500)
    heading("The testers leave and return, 300 runs", *shares)
    row(*percents(shares, *shares))


def luck():
    cases = {
        "No column matters, three times the variance": Project(faults=80, strength=0, scatter=3),
    }
    heading("Leads that beat luck at 5%, 200 runs", "Truth", "Share")
    for seed, (label, project) in enumerate(cases.items(), 300):
        row(label, *percents(experiments.false_leads(project, 200, rng=seed), "beaten"))


def changes():
    cases = {
        "Nothing changes": {},
        "Effort falls to a fifth": {"effort_left": 0.2},
        "The same, three times the variance": {"effort_left": 0.2, "scatter": 3},
        "Failures an hour halve": {"ratio": 0.5},
    }
    heading("The change in failures an hour, 4,000 runs", "Truth", "Holds", "Says better")
    for seed, (label, options) in enumerate(cases.items(), 400):
        row(label, *percents(experiments.changes(4000, rng=seed, **options), "held", "better"))


def contenders(past, plan):
    """Each way to forecast, as a method and what it is told of the future."""
    effort = next(iter(plan))  # execution hours, or test cases run
    comparison, clock = covariates.compare(past), covariates.by_effort(past, effort)
    return {
        "Covariates, combined": (comparison, plan),
        "Covariates, best by AIC": (comparison.best, plan),
        "`E` or `tc` alone, combined": (covariates.compare(past, use=effort), plan),
        "Effort as the clock": (srel.forecasting.fit(clock), plan[effort].sum()),
        "No effort: the four hazards, combined": (covariates.compare(past, use=[]), AHEAD),
        "No effort: `forecasting.fit`": (srel.forecasting.fit(past), AHEAD),
    }


def judged(method, future, came):
    """Whether the 95% interval held, and the quantile score of three intervals, on logarithms."""
    losses = []
    for level in (0.5, 0.8, 0.95):
        forecast = method.forecast(future, confidence_level=level)
        misses = np.log1p(came) - np.log1p(np.minimum(tuple(forecast), 1e6))
        shares = np.array([1 - level, 1 + level]) / 2
        losses.append(2 * np.maximum(shares * misses, (shares - 1) * misses))
    return experiments.holds(forecast, came), np.mean(losses)


def backtest():
    if not (folder := os.environ.get("SREL_REFERENCE")):
        print("The backtest is skipped. Set SREL_REFERENCE to the folder of reference data.")
        return
    results = {}
    for name in REAL:
        data = real(Path(folder), name)
        for cut in range((data.counts.size + 1) // 2, data.counts.size - AHEAD + 1):
            plan = {x: values[cut : cut + AHEAD] for x, values in data.covariates.items()}
            came = data.counts[cut : cut + AHEAD].sum()
            for label, told in contenders(growth.until(data, cut), plan).items():
                results.setdefault(label, {}).setdefault(name, []).append(judged(*told, came))
    heading("The next three intervals, from every cut in the second half", "", *REAL, "All", "Held")
    for label, by_record in results.items():
        held, scores = np.concatenate(list(by_record.values())).T
        each = (f"{np.mean(cuts, axis=0)[1]:.2f}" for cuts in by_record.values())
        row(label, *each, f"{scores.mean():.3f}", f"{held.sum():.0f} of {held.size}")


if __name__ == "__main__":
    for part in (coverage, choosing, returning, luck, changes, backtest):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
