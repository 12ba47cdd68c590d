"""What every method promises, on tidy records and on awkward ones."""

import math
import subprocess
import sys

import numpy as np
import pytest
from scipy import stats

import srel
from srel import DataError, FailureCounts, FailureTimes, forecasting, growth

SYS1 = srel.load("sys1")
LEVELS = [0.025, 0.5, 0.975]
AWKWARD = {
    "no failure": FailureTimes([], end=10),
    "no count": FailureCounts([1, 2, 3], [0, 0, 0]),
    "one failure": FailureTimes([3]),
    "one interval": FailureCounts([7], [12]),
    "all at the start": FailureTimes([0, 0, 0, 0], end=5),
    "all at the end": FailureTimes([5] * 40),
    "ties": FailureTimes(np.repeat(np.arange(1, 21), 5)),
    "unequal intervals": FailureCounts([1e-9, 1, 1 + 1e-11, 500, 500.001], [3, 9, 2, 0, 4]),
    "huge counts": FailureCounts([1, 2, 3, 4], [10**12, 10**12, 10**11, 10**11]),
    "huge, then none": FailureCounts([1, 2, 3], [10**15, 0, 0]),
    "a tiny unit": FailureTimes(SYS1.times * 1e-200),
}


@pytest.mark.parametrize("method", ["drift", "recent_rate"])
@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_records_get_ordered_figures_at_any_horizon(name, method):
    data = AWKWARD[name]
    model = forecasting.fit(data, method)
    counts = np.array([model.quantiles(data.end * x, LEVELS) for x in (1e-20, 0.01, 1, 1000)])
    assert not counts[0].any()
    assert (counts[:-1] <= counts[1:]).all() and (counts[:, :-1] <= counts[:, 1:]).all()
    rates = model.rate_quantiles(LEVELS, data.end)
    assert [model.chance_below(rate, data.end) for rate in rates] == pytest.approx(LEVELS)


@pytest.mark.parametrize("method", forecasting.METHODS)
def test_the_forecast_the_quantiles_and_the_chances_agree(method):
    model = forecasting.fit(SYS1, method)
    forecast = model.forecast(30_000, 0.8)
    low, high = model.quantiles(30_000, [0.1, 0.9])
    assert low <= forecast.low < forecast.expected < forecast.high <= high
    for after in (0, 20_000):
        chances = [model.chance_below(x, after) for x in model.rate_quantiles(LEVELS, after)]
        assert chances == pytest.approx(LEVELS, abs=1e-3)


@pytest.mark.parametrize("method", forecasting.METHODS)
def test_neither_the_unit_nor_the_run_matters(method):
    seconds, hours = (forecasting.fit(FailureTimes(SYS1.times / x), method) for x in (1, 3600))
    assert hours.quantiles(5, LEVELS).tolist() == seconds.quantiles(18_000, LEVELS).tolist()
    assert hours.chance_below(1.8) == pytest.approx(seconds.chance_below(1 / 2000), abs=1e-5)


def test_the_unit_does_not_matter_where_failures_fall_on_the_edges_of_periods():
    counts = np.arange(64) % 3
    for make in (
        lambda unit: FailureCounts(unit * np.arange(1, 65), counts),
        lambda unit: FailureTimes(unit * np.repeat(np.arange(1, 65), counts), unit * 64),
    ):
        rates = [forecasting.fit(make(unit)).failure_rate * unit for unit in (1, 0.1, 7, 1 / 24)]
        assert rates == pytest.approx([rates[0]] * 4, rel=1e-7)


@pytest.mark.parametrize(
    "data", [FailureTimes([1, 6, 6.5, 7, 8]), FailureCounts([2, 4, 6, 8], [9, 9, 9, 3])]
)
def test_the_recent_rate_is_gamma_poisson_on_the_last_quarter(data):
    model = forecasting.fit(data, "recent_rate")  # 3 failures in the last 2
    assert model.quantiles(5, LEVELS).tolist() == stats.nbinom.ppf(LEVELS, 3.5, 2 / 7).tolist()
    assert model.chance_below(2) == pytest.approx(stats.gamma.cdf(2, 3.5, scale=1 / 2))


def test_curves_is_the_combination_of_growth_models():
    model, combined = forecasting.fit(SYS1, "curves"), growth.compare(SYS1)
    assert model.forecast(10_000) == combined.forecast(10_000)
    assert model.rate_quantiles([0.025, 0.975]) == pytest.approx(
        list(combined.confidence_interval("failure_rate"))
    )


def test_a_forecast_beyond_all_reason_says_so():
    forecast = forecasting.fit(SYS1).forecast(1e300)
    assert math.isinf(forecast.high) and len(forecast.notes) == 2


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: forecasting.fit(SYS1, "best"), "Choose from drift"),
        (lambda: forecasting.fit([1, 2, 3]), "FailureTimes"),
        (lambda: forecasting.fit(SYS1).forecast(0), "horizon"),
        (lambda: forecasting.fit(SYS1).forecast(1, 95), "confidence_level"),
        (lambda: forecasting.fit(SYS1).quantiles(1, [0.5, 1]), "between 0 and 1"),
        (lambda: forecasting.fit(SYS1).chance_below(math.nan), "target_rate"),
        (lambda: forecasting.fit(SYS1).chance_below(1, after=-1), "after"),
        (lambda: forecasting.fit(AWKWARD["one interval"], "geometric"), "counts per interval"),
        (lambda: forecasting.fit(AWKWARD["all at the end"], "geometric"), "at least 3 gaps"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(DataError, match=words):
        call()


def test_a_decision_loads_no_slow_library():
    code = (
        "import sys, srel; srel.release.decide(srel.FailureTimes([1, 2], end=5), 1); "
        "sys.exit(bool({'scipy.stats', 'scipy.optimize', 'matplotlib'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
