import numpy as np

from srel import backlog, charts
from tests.backlog.trackers import defects
from tests.benchmarks.harness import benchmark
from tests.charts.count_trials import weekly


@benchmark("Chart of counts", sizes=(52, 260, 2600), target="1 s for five years of weeks")
def count_chart(size):
    data = weekly(np.random.default_rng(0).negative_binomial(5, 1 / 3, size))
    return {"srel": lambda: charts.count_chart(data)}


@benchmark("Backlog", sizes=(2500, 100_000), target="a forecast in 1 s at 100,000 defects")
def backlog_forecast(size):
    rng = np.random.default_rng(0)
    created = np.sort(rng.uniform(0, 1800, size))
    data = defects(created, created + rng.lognormal(3, 2, size), 1800)
    return {
        "forecast": lambda: backlog.forecast(data, 56),
        "backtest of 30": lambda: backlog.backtest(data, 56),
    }
