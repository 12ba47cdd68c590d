"""Seeding: a chunk solved at once against one root-finder call a run, and long jobs."""

import math

import numpy as np
from scipy.optimize import brentq

from srel import seeding
from tests.benchmarks.harness import benchmark


def one_run(is_seeded, seeded, theta):
    """The optimal estimate and its standard error, as a careful numpy user would write them."""
    seeded_before = np.cumsum(is_seeded) - is_seeded
    real_before = np.arange(is_seeded.size) - seeded_before
    poles = real_before - (seeded - seeded_before) / theta
    real = real_before[~is_seeded]

    def score(faults):
        return (1 / (faults - real)).sum() - (1 / (faults - poles)).sum()

    faults = brentq(score, real.size, 10 * real.size, xtol=1e-8)
    left, shares = faults - real_before, 1 / (faults - poles)
    jumps = ~is_seeded / left - shares
    return faults, math.sqrt(jumps @ jumps) / (shares / left)[is_seeded].sum()


@benchmark(
    "Seeding: optimal estimate and standard error (runs of ν = 400, D = 100, θ = 1.5, P = 0.5)",
    sizes=[2_000, 20_000],
    target="at least 8 times a loop that calls brentq once a run",
)
def chunk_at_once(size):
    logs = seeding.simulate_logs(size, 400, 100, theta=1.5, stop="time", rng=0)
    rows = [flags[:n] for flags, n in zip(logs.is_seeded, logs.n, strict=True)]
    ours = seeding.estimate_many([logs[i] for i in range(20)], theta=1.5)
    theirs = np.array([one_run(row, 100, 1.5) for row in rows[:20]])
    np.testing.assert_allclose(theirs.T, [ours.faults, ours.standard_error], rtol=1e-7)
    return {
        "srel": lambda: seeding.estimate_many(logs, theta=1.5),
        "brentq, once a run": lambda: [one_run(row, 100, 1.5) for row in rows],
    }


@benchmark(
    "Seeding: a simulation study with intervals (runs of ν = 400, D = 50, P = 0.5)",
    sizes=[100_000, 1_000_000],
    target="a million runs stay under 1 GB",
)
def long_study(size):
    return {"srel": lambda: seeding.study(size, 400, 50)}


@benchmark(
    "Seeding: ν and θ with both profile intervals, on one log with 100 ties (detections)",
    sizes=[10_000, 100_000],
    target="a few seconds at most",
)
def long_log(size):
    log = seeding.simulate(size, size // 4, share=0.8, tick=0.016, rng=0)

    def solve():
        result = seeding.estimate(log, theta=None)
        return result.confidence_interval(), result.theta_interval()

    return {"srel": solve}
