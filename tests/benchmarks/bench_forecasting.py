"""The default forecast beside the combined growth curves, and the release decision."""

import numpy as np

from srel import forecasting, release
from srel.records.cuts import grouped
from tests.benchmarks.bench_growth import record
from tests.benchmarks.harness import benchmark


def forecast(data, method):
    return lambda: forecasting.fit(data, method).forecast(data.end / 4)


@benchmark(
    "Forecast: fit to failure times, and one interval",
    sizes=(136, 10_000, 100_000, 1_000_000),
    target="0.03 s on SYS1, and no worse than linear",
)
def from_times(size):
    data = record(size)
    return {"drift": forecast(data, "drift"), "curves": forecast(data, "curves")}


@benchmark("Forecast: 100,000 failures, by intervals", sizes=(50, 100_000), target="linear")
def from_counts(size):
    times = record(100_000)
    return {"drift": forecast(grouped(times, np.linspace(0, times.end, size + 1)), "drift")}


@benchmark("Release decision, with further testing", sizes=(136, 100_000), target="0.1 s")
def decision(size):
    data = record(size)
    target = 0.7 * forecasting.fit(data).failure_rate
    return {"srel": lambda: release.decide(data, target)}
