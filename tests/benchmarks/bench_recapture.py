import numpy as np

from srel import Findings, recapture
from tests.benchmarks.harness import benchmark


def contenders(faults, rounds):
    rng = np.random.default_rng(0)
    chances = 3 / rounds * rng.lognormal(0, 1.5, faults)
    marks = np.empty((faults, rounds), dtype=bool)
    for column in range(rounds):  # one at a time, so that the set-up is not the peak of memory
        marks[:, column] = rng.random(faults) < chances

    def analyse():
        fit = recapture.estimate(Findings(marks))
        return fit.confidence_interval(), fit.forecast(rounds)

    return {"srel": analyse}


@benchmark(
    "Capture-recapture total and forecast, by faults, with 1,000 rounds",
    sizes=(1000, 10_000, 100_000),
    target="at most 10 times as long for 10 times the faults",
)
def by_faults(size):
    return contenders(size, 1000)


@benchmark(
    "Capture-recapture total and forecast, by rounds, with 100,000 faults",
    sizes=(10, 100, 1000),
    target="at most 10 times as long for 10 times the rounds",
)
def by_rounds(size):
    return contenders(100_000, size)
