import numpy as np
import pytest
from scipy import stats

import srel
from srel import FailureTimes, montecarlo
from srel import jelinski_moranda as jm


def test_the_distance_is_scipys_cramer_von_mises_statistic():
    nlr = srel.load("nlr")
    times = nlr.times[:-1] / nlr.end
    decays = np.linspace(0.5, 4, 35_001)
    best = decays[np.argmax(np.log(decays / -np.expm1(-decays)) - decays * times.mean())]
    expected = stats.cramervonmises(times, stats.truncexpon(best, scale=1 / best).cdf).statistic
    assert jm.check_model(nlr).statistic == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("stop", [{"failures": 40}, {"end": 1.5}])
def test_one_healthy_record_in_twenty_is_flagged(stop):
    rng = np.random.default_rng(0)
    records = [jm.simulate(50, rng=rng, **stop) for _ in range(200)]
    alarms = [not jm.check_model(record, runs=99, rng=rng).fits for record in records]
    assert montecarlo.mean(alarms).agrees_with(0.05)


@pytest.mark.parametrize("shape", [0.4, 3.0])
def test_a_rate_of_the_wrong_shape_is_flagged(shape):
    times = np.sort(np.random.default_rng(0).weibull(shape, 200))[:180]
    assert not jm.check_model(FailureTimes(times)).fits


@pytest.mark.parametrize("times", [[0, 5], [5, 5], [1, 2, 9]])
def test_a_tiny_record_is_checked_with_a_caution(times):
    assert "can detect little" in jm.check_model(FailureTimes(times)).notes[0]
