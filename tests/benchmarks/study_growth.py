"""The coverage and error rates of srel.growth, on simulated data.

python -m tests.benchmarks.study_growth [models] [combination] [checks] [demonstration]
"""

import sys

import numpy as np

from srel.growth import MODELS
from tests.growth import experiments
from tests.growth.processes import DISTURBANCES


def table(heading, columns, rows):
    print(f"\n| {heading} | Runs | {' | '.join(columns)} |\n|---|{'--:|' * (len(columns) + 1)}")
    for label, runs, shares in rows:
        cells = (f"{100 * shares[name].value:.1f}" if name in shares else "" for name in columns)
        print(f"| {label} | {runs:,} | {' | '.join(cells)} |", flush=True)


def models():
    def slow(t):
        return -np.expm1(-0.5 * t)

    cases = [(f"{name}, 100", name, 100, {}) for name in MODELS] + [
        ("exponential, 30", "exponential", 30, {}),
        ("exponential, 2,000", "exponential", 2000, {}),
        ("exponential, 100 in 20 intervals", "exponential", 100, {"intervals": 20}),
        ("exponential, 50, weak growth", "exponential", 50, {"mean": slow}),
        ("weibull, 30", "weibull", 30, {}),
    ]

    def rows():
        for seed, (label, name, size, options) in enumerate(cases):
            runs = 1000
            yield label, runs, experiments.one_model(name, size, runs, rng=seed, **options)

    columns = ["forecast", "whole family", "total", "remaining", "rate", "reliability"]
    table("True model, failures", [*columns, "time to target", "at limit"], rows())


def combination():
    rows = (
        (name, 300, experiments.combination(name, 300, rng=seed))
        for seed, name in enumerate(DISTURBANCES)
    )
    table("Departure from the model", ["combined", "best AIC", "combined rate"], rows)


def checks():
    cases = [
        ("constant, constant", "constant", "constant", {}),
        ("constant, constant, 20 intervals", "constant", "constant", {"intervals": 20}),
        ("exponential, exponential", "exponential", "exponential", {}),
        ("the same, 20 intervals", "exponential", "exponential", {"intervals": 20}),
        ("the same, a clock of 64 ticks", "exponential", "exponential", {"tick": 1 / 64}),
        ("weibull, weibull", "weibull", "weibull", {}),
        ("delayed_s, exponential", "delayed_s", "exponential", {}),
    ]
    rows = (
        (label, 300, experiments.rejections(truth, model, 100, 300, rng=seed, **options))
        for seed, (label, truth, model, options) in enumerate(cases)
    )
    table("True model, fitted model", ["Laplace", "goodness of fit", "u-plot", "y-plot"], rows)


def demonstration():
    rows = (
        (
            f"{rate:g}, risks {risk:.0%}",
            20_000,
            experiments.demonstrations(rate, 20_000, supplier_risk=risk, consumer_risk=risk),
        )
        for risk in (0.1, 0.05)
        for rate in (1, 2)
    )
    table("True rate over the target", ["accept", "reject"], rows)


if __name__ == "__main__":
    for part in (models, combination, checks, demonstration):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
