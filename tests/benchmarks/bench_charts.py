import numpy as np

from srel import FailureTimes, charts
from srel.course.chapter5 import healthy
from tests.benchmarks.harness import benchmark


@benchmark(
    "Control charts", sizes=(136, 1360, 100_000, 1_000_000), target="1 s at 100,000 failures"
)
def both_charts(size):
    data = healthy(size, shape=0.7)
    coarse = FailureTimes(np.ceil(data.times * size / data.end))
    return {
        "calibrated": lambda: charts.calibrated_chart(data),
        "calibrated, half as baseline": lambda: charts.calibrated_chart(data, baseline=size // 2),
        "calibrated, one failure a tick": lambda: charts.calibrated_chart(coarse),
        "the paper's": lambda: charts.mean_value_chart(data),
    }


@benchmark("Control chart figure", sizes=(136, 1360, 100_000), target="legible at 100,000 failures")
def figure(size):
    from srel import show

    chart = charts.calibrated_chart(healthy(size, shape=0.7))
    return {"srel": lambda: show.plot(chart)}
