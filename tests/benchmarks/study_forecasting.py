"""The forecasts' scores on real records, and the coverage of their intervals on simulated ones.

SREL_REFERENCE=FOLDER python -m tests.benchmarks.study_forecasting
"""

import os
from pathlib import Path

import numpy as np

from srel import FailureTimes, forecasting
from srel.forecasting import scoring
from srel.records.cuts import until
from tests.benchmarks.harness import heading, row
from tests.forecasting.projects import Project, growth, relapse, steady
from tests.forecasting.real_records import halves

GAP_MODELS = ("geometric", "littlewood_verrall", "littlewood_verrall_quadratic")


def wandering(random):
    """A project whose log rate is a random walk, with a standard deviation of 1 over 40."""
    logs = np.log(4) + np.cumsum(random.normal(0, 40**-0.5, 50))
    return Project(lambda t: np.exp(np.interp(t, np.arange(50), logs)), 50, interval=1)


# Each is forecast from time 40 to time 50.
PROJECTS = {
    "Steady, 10 failures": lambda _: steady(0.25, 50),
    "Steady, 200 failures": lambda _: steady(5, 50),
    "Steady, in clusters of 3": lambda _: steady(5, 50, interval=1, cluster=3),
    "Steady, in swings": lambda _: steady(5, 50, interval=1, swing=0.5),
    "Falling to a fifth": lambda _: growth(10, 50, 10 / 5**1.25, 0),
    "Falling to a hundredth": lambda _: growth(50, 50, 50 / 100**1.25, 0, interval=1),
    "Rising to five times": lambda _: growth(1, 50, 5**1.25, 0),
    "Wandering": wandering,
    "A relapse, 10 failures ago": lambda _: Project(lambda t: relapse(2, 15).rate(t + 5), 50),
}


def forecasts(records, method):
    """The method's quantiles at every cut of the records, and the counts that came."""
    trials = [trial for data in records for trial in scoring.cuts(data)]
    quantiles = [
        forecasting.fit(x, method).quantiles(ahead, scoring.LEVELS) for x, ahead, _ in trials
    ]
    return np.array(quantiles), np.array([came for *_, came in trials])


def _row(*names, quantiles, came):
    score, *held = scoring.judged(quantiles, came)
    row(*names, came.size, f"{score:.3f}", *(f"{share:.1%}" for share in held))


def real_records(folder):
    columns = ("Cuts", "Score", "Held by 50%", "By 80%", "By 95%")
    split = halves(folder)
    heading("Forecasts of real records", "Method", "Projects", *columns)
    for method in ("drift", "curves", "recent_rate"):
        found = {half: forecasts(records.values(), method) for half, records in split.items()}
        found["all"] = [np.concatenate(parts) for parts in zip(*found.values(), strict=True)]
        for half, (quantiles, came) in found.items():
            _row(method, half, quantiles=quantiles, came=came)
    timed = [x for half in split.values() for x in half.values() if isinstance(x, FailureTimes)]
    heading("The records of failure times", "Method", *columns)
    for method in ("drift", "recent_rate", *GAP_MODELS):
        quantiles, came = forecasts(timed, method)
        _row(method, quantiles=quantiles, came=came)


def calibration(make, runs, seed=0):
    """For each project: the chance given to a rate under the true one, now and 10 later, and
    whether the 95% forecast held."""
    random, found = np.random.default_rng(seed), []
    for _ in range(runs):
        project = make(random)
        whole = project.draw(random)
        model = forecasting.fit(until(whole, 40))
        low, high = model.forecast(10)
        chances = [model.chance_below(float(project.rate(40.0 + x)), x) for x in (0, 10)]
        found.append([*chances, low <= whole.n - model.data.n <= high])
    return np.array(found).T


def simulated(runs=200):
    bounds = ("Rate over its 50% bound", "80%", "95%", "95%, a quarter later")
    heading("The default on simulated records", "Project", *bounds, "95% forecast held")
    for name, make in PROJECTS.items():
        now, later, held = calibration(make, runs)
        shares = [*(now >= level for level in (0.5, 0.8, 0.95)), later >= 0.95, held]
        row(name, *(f"{share.mean():.0%}" for share in shares))


def gaps_of(method, random, size=80):
    """Gaps from the method's own model, which grow about tenfold in the first 60."""
    i = np.arange(1, size + 1)
    if method == "geometric":
        return random.exponential(0.96 ** (1 - i))
    psi = 6 + i if method == "littlewood_verrall" else 400 + i**2
    return random.exponential(psi / random.gamma(5, size=size))


def gap_models(runs=200):
    heading("The models of gaps, on 60 gaps of their own", "Model", "95% forecast held")
    random = np.random.default_rng(0)
    for method in GAP_MODELS:
        held = 0
        for _ in range(runs):
            whole = FailureTimes.from_gaps(gaps_of(method, random, 200))
            past = whole.first(60)
            low, high = forecasting.fit(past, method).forecast(past.end / 2)
            held += low <= until(whole, 1.5 * past.end).n - 60 <= high
        row(method, f"{held / runs:.0%}")


if __name__ == "__main__":
    simulated()
    gap_models()
    if folder := os.environ.get("SREL_REFERENCE"):
        real_records(Path(folder))
    else:
        print("The real records are skipped. Set SREL_REFERENCE to the folder of reference data.")
