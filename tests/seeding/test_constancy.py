import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import hypergeom, nchypergeom_wallenius

import srel
from srel import seeding
from srel.seeding.constancy import _expected
from tests.benchmarks.study_practice import jumping


def test_the_moments_of_a_tie_are_hypergeometric_when_theta_is_1():
    law = hypergeom(130, 100, 45)
    assert _expected(45, 100.0, 30.0, 1.0)[:2] == pytest.approx([law.mean(), law.var()])


@pytest.mark.parametrize("theta", [0.4, 2.5])
def test_the_moments_of_a_tie_are_close_to_wallenius(theta):
    law = nchypergeom_wallenius(130, 100, 45, theta)
    mean, variance, by_faults, _ = _expected(45, theta * 100, 30.0, theta)
    assert mean == pytest.approx(law.mean(), abs=0.03)
    assert variance == pytest.approx(law.var(), rel=0.03)
    more, fewer = (nchypergeom_wallenius(130 + k, 100 + k, 45, theta).mean() for k in (1, -1))
    assert theta * by_faults == pytest.approx((more - fewer) / 2, rel=0.02)


def test_the_path_is_the_running_sum_of_real_less_expected():
    log = seeding.simulate(60, 30, theta=2, share=0.8, rng=1)
    real = ~log.is_seeded
    rate = 2 * (seeding.estimate(log, theta=2).faults - (np.cumsum(real) - real))
    left = 30 - (np.cumsum(log.is_seeded) - log.is_seeded)
    check = seeding.check_constancy(log, theta=2)
    assert check.excess == pytest.approx(np.cumsum(real - rate / (rate + left)), abs=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("given_theta", [True, False])
@pytest.mark.parametrize(("faults", "seeded", "tick"), [(40, 20, None), (150, 60, 0.4)])
def test_false_alarms_come_at_the_rate_asked_for(faults, seeded, tick, given_theta):
    runs = 500
    logs = seeding.simulate_logs(runs, faults, seeded, theta=1.5, share=0.7, tick=tick, rng=1)
    theta = 1.5 if given_theta else None
    p_values = np.array([seeding.check_constancy(log, theta=theta).p_value for log in logs])
    for level in (0.05, 0.5):
        error = math.sqrt(level * (1 - level) / runs)
        assert abs(np.mean(p_values <= level) - level) <= 4 * error


@pytest.mark.parametrize(("before", "after"), [(0.25, 2.5), (2.0, 0.1)])
def test_a_large_jump_in_theta_raises_far_more_alarms_than_chance(before, after):
    logs = [jumping(before, after, np.random.default_rng(k)) for k in range(12)]
    # At the false-alarm rate, 4 or more of 12 would have a chance of 0.2%.
    assert sum(seeding.check_constancy(log).alarm for log in logs) >= 4


def test_a_theta_that_rises_too_fast_for_any_finite_estimate_is_caught():
    log = srel.SeedingLog([1, 1, 1, 0] * 15 + [0, 0, 0, 0, 1] * 15, 100)
    assert math.isinf(seeding.estimate(log, theta=None).faults)
    assert seeding.check_constancy(log).p_value < 0.001


def test_a_wrong_theta_is_caught_though_theta_is_constant():
    log = seeding.simulate(400, 100, theta=3, share=0.8, rng=1)
    assert seeding.check_constancy(log, theta=1).alarm
    assert not seeding.check_constancy(log, false_alarm=0.001).alarm


def test_the_order_of_tied_rows_does_not_matter():
    log = srel.load("mutant-log")
    reverse = srel.SeedingLog(log.is_seeded[::-1], 100, times=log.times[::-1])
    assert seeding.check_constancy(reverse).p_value == seeding.check_constancy(log).p_value


@pytest.mark.parametrize(
    ("log", "words"),
    [
        (srel.SeedingLog([], 5), "at least 5"),
        (srel.SeedingLog([0] * 50 + [1] * 4, 9), "at least 5"),
        (srel.SeedingLog([0] * 9 + [1] * 9, 20), "take turns"),
        (srel.SeedingLog([0, 1] * 10, 20, times=[1] * 10 + [2] * 10), "too few different times"),
    ],
)
def test_a_log_that_cannot_be_judged_says_so(log, words):
    check = seeding.check_constancy(log)
    assert (check.checked, check.alarm, check.limit) == (False, False, math.inf)
    assert words in check.notes[0]


@given(
    st.lists(st.tuples(st.booleans(), st.integers(0, 12)), min_size=14, max_size=50),
    st.integers(0, 20),
    st.sampled_from([None, 1e-9, 0.3, 1, 4, 1e9]),
)
def test_the_alarm_and_the_band_agree_on_any_log(rows, unfound, theta):
    flags, times = zip(*rows, strict=True)
    log = srel.SeedingLog(flags, max(sum(flags) + unfound, 1), times=times)
    check = seeding.check_constancy(log, theta=theta)
    assert 0 < check.p_value <= 1 and np.isfinite(check.excess).all()
    assert check.alarm == (np.abs(check.excess) > check.limit).any()


@pytest.mark.parametrize("options", [{"theta": 0}, {"false_alarm": 5}, {"false_alarm": 1e-6}])
def test_bad_options_are_named(options):
    with pytest.raises(srel.DataError, match=next(iter(options))):
        seeding.check_constancy(srel.load("mutant-log"), **options)
