from functools import partial

import numpy as np
import pytest
from scipy import stats

from srel import DataError
from srel.charts import mean_value_chart
from srel.course.chapter5 import healthy, with_burst
from srel.montecarlo import measure
from tests.charts.trials import SHAPES, burst_chart, healthy_chart


def test_a_healthy_process_follows_its_weibull_curve():
    data = healthy(5000, shape=0.7, found=0.8)
    law = stats.truncweibull_min(0.7, 0, np.log(5) ** (1 / 0.7))
    assert stats.kstest(data.times / data.end * law.support()[1], law.cdf).pvalue > 1e-4


def test_a_burst_shortens_its_own_gaps_and_no_others():
    data = healthy(50)
    ratios = data.gaps / with_burst(data, first=3, gaps=2, factor=5).gaps
    assert ratios == pytest.approx([1, 1, 5, 5] + [1] * (data.n - 4))
    with pytest.raises(DataError, match="Start it earlier"):
        with_burst(data, first=data.n)


def test_the_papers_chart_signals_far_more_often_than_it_promises():
    def trial(rng):
        chart = mean_value_chart(healthy(136, shape=2, found=0.99, rng=rng))
        return {"signals": len(chart.signals) / chart.values.size}

    assert measure(trial, 200)["signals"].value > 10 * 0.0027


@pytest.mark.parametrize("order", [1, 4, 5])
def test_long_healthy_records_signal_at_the_stated_rate(order):
    rates = measure(partial(healthy_chart, "exponential", 10_000, order=order), 8, rng=order)
    error = np.sqrt(0.0027 / (8 * 10_000 / order))
    assert rates["signals"].value == pytest.approx(0.0027, abs=4 * error)


@pytest.mark.slow
@pytest.mark.parametrize("model", SHAPES)
def test_short_healthy_records_signal_at_the_stated_rate_and_pass_the_check(model):
    rates = measure(partial(healthy_chart, model, 100, order=5, false_alarm=0.02), 500)
    assert rates["signals"].agrees_with(0.02)
    assert rates["misfit"].value < 0.01 + 4 * np.sqrt(0.01 / 500)


@pytest.mark.slow
@pytest.mark.parametrize("model", SHAPES)
def test_bursts_are_caught_and_not_blamed_on_the_model(model):
    rates = measure(partial(burst_chart, model, 300), 300)
    assert rates["caught"].value >= 0.95
    assert rates["misfit"].value < 0.05


@pytest.mark.slow
@pytest.mark.parametrize(("baseline", "failures"), [(15, 150), (100, 1000)])
@pytest.mark.parametrize(
    ("model", "truth"), [*((name, name) for name in SHAPES), ("weibull", "constant")]
)
def test_a_baseline_raises_no_extra_false_alarms(model, truth, baseline, failures):
    trial = partial(healthy_chart, model, failures, truth=truth, baseline=baseline)
    rate = measure(trial, 100)["signals"]
    assert rate.value < 0.0027 + 4 * rate.error
    assert rate.value < 0.01  # a few wild charts would inflate the error as well
