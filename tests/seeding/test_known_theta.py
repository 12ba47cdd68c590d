import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

import srel
from srel import DataError, seeding
from tests.seeding import oracle
from tests.seeding.oracle import log_of

LOG = seeding.simulate(60, 20, theta=1.5, share=0.6, rng=1)


def test_unit_estimate_of_a_log_worked_by_hand():
    # Real detections see 4, 3, 3 seeded faults left; seeded ones see 1, 3 real faults found.
    result = seeding.estimate(log_of("rsrrs", 4), theta=0.5, weights="unit")
    assert result.faults == pytest.approx((4 + 3 + 3 + 0.5 * (1 + 3)) / (0.5 * 2))
    assert result.standard_error == pytest.approx(math.sqrt(16 + 9 + 9 + 0.25 * (11**2 + 9**2)))


@pytest.mark.parametrize(
    "weight",
    [
        lambda u, m: 1,
        lambda u, m: 1 / (25 - m),
        lambda u, m: math.sqrt(1 + u),
        lambda u, m: 2 if m > 3 else 0,
        lambda u, m: -1e200 * (1 + u + m),
    ],
)
def test_any_weight_gives_equations_4_and_5(weight):
    faults, error = oracle.class_estimate(LOG, 1.5, weight)
    result = seeding.estimate(LOG, theta=1.5, weights=weight)
    assert (result.faults, result.standard_error) == pytest.approx((faults, abs(error)))


@pytest.mark.parametrize("theta", [0.01, 0.5, 1, 1.5])
def test_optimal_estimate_is_the_class_estimate_with_its_own_weight(theta):
    result = seeding.estimate(LOG, theta=theta)

    def optimal(u, m):
        return 1 / ((result.faults - u) * (20 - m + theta * (result.faults - u)))

    expected = oracle.class_estimate(LOG, theta, optimal)
    assert (result.faults, result.standard_error) == pytest.approx(expected, rel=1e-9)
    assert (result.status, result.notes) == ("interior", ())
    assert result.remaining_faults == result.faults - LOG.real_found


@pytest.mark.parametrize("faults", [LOG.real_found, 70, 1400, 1600, 10**6, 10**12])
def test_log_likelihood_is_the_exact_chance_of_the_order(faults):
    theta = Fraction(90, faults)
    exact = oracle.chance_of_order(LOG.is_seeded, faults, 20, theta)
    assert seeding.log_likelihood(LOG, faults, float(theta)) == pytest.approx(
        math.log(exact), 1e-11
    )


def test_fewer_faults_than_were_found_are_impossible():
    assert seeding.log_likelihood(LOG, [-5, LOG.real_found - 0.5]).tolist() == [-math.inf] * 2


@pytest.mark.parametrize("level", [0.5, 0.95, 0.999])
def test_likelihood_interval_ends_where_the_ratio_test_rejects(level):
    result = seeding.estimate(LOG, theta=0.8)
    least = oracle.log_likelihood(LOG, result.faults, 0.8) - stats.chi2.ppf(level, 1) / 2

    def excess(faults):
        return oracle.log_likelihood(LOG, faults, 0.8) - least

    ends = [optimize.brentq(excess, result.faults, end) for end in (LOG.real_found, 1e4)]
    assert result.confidence_interval(level) == pytest.approx(ends, rel=1e-9)


def test_wald_interval_is_the_papers():
    result = seeding.estimate(LOG, weights="unit")
    expected = stats.norm.interval(0.9, result.faults, result.standard_error)
    assert result.confidence_interval(0.9, method="wald") == pytest.approx(expected)


@given(st.text("rs", max_size=25), st.integers(0, 50), st.sampled_from([1e-3, 0.3, 1, 4, 1e3]))
def test_no_number_of_faults_beats_the_estimate_or_escapes_the_interval(letters, spare, theta):
    log = log_of(letters + "s", letters.count("s") + 1 + spare)
    result = seeding.estimate(log, theta=theta)
    low, high = result.confidence_interval()
    grid = log.real_found + np.r_[0, np.geomspace(1e-3, 1e7, 200)]
    fall = oracle.surface(log, result.faults, theta) - oracle.surface(log, grid, theta)
    assert log.real_found <= low <= result.faults <= high < math.inf
    assert fall.min() > -1e-9
    assert np.array_equal(fall < stats.chi2.ppf(0.95, 1) / 2, (low <= grid) & (grid <= high))


def test_with_no_seeded_fault_found_only_a_lower_bound_exists():
    log = log_of("r" * 12, 10)
    for weights in ("optimal", "unit"):
        result = seeding.estimate(log, weights=weights)
        low, high = result.confidence_interval()
        assert result.faults == result.standard_error == high == math.inf
        assert -2 * oracle.log_likelihood(log, low, 1) == pytest.approx(stats.chi2.ppf(0.95, 1))
        assert result.confidence_interval(method="wald") == (12, math.inf)
        assert "No seeded fault" in result.notes[0]


def test_with_no_real_fault_found_the_estimate_is_zero_and_the_bound_is_not():
    result = seeding.estimate(log := log_of("sssss", 10))
    low, high = result.confidence_interval()
    assert (result.faults, low, result.status) == (0, 0, "edge")
    assert -2 * oracle.log_likelihood(log, high, 1) == pytest.approx(stats.chi2.ppf(0.95, 1))
    assert "No real fault" in result.notes[0]


def test_with_every_seeded_fault_found_later_detections_raise_the_floor():
    result = seeding.estimate(log_of("rsrsrrs" + "r" * 5, 3))
    assert (result.faults, result.standard_error, result.status) == (9, math.inf, "edge")
    assert 9 == result.confidence_interval()[0] < result.confidence_interval()[1] < math.inf
    assert "on the edge" in result.notes[0]
    assert "Every seeded fault" in result.notes[1]


def test_a_log_sorted_by_kind_is_pointed_out():
    assert "sorted by kind" in seeding.estimate(log_of("r" * 30 + "s" * 8, 20)).notes[0]


def test_few_seeded_faults_left_bring_a_caution_if_real_faults_go_faster():
    log = log_of("rrrs" * 16, 20)
    assert seeding.estimate(log, theta=1).notes == ()
    assert "miss more often" in seeding.estimate(log, theta=3).notes[-1]


def test_an_empty_log_says_nothing():
    result = seeding.estimate(log_of("", 5))
    assert (result.faults, result.confidence_interval()) == (math.inf, (0, math.inf))
    assert "Nothing has been found" in result.notes[0]


def test_a_unit_estimate_below_the_faults_found_is_pointed_out():
    result = seeding.estimate(log_of("sssrrrrrr", 4), weights="unit")
    assert (result.faults, result.remaining_faults) == (2, 0)
    assert "6 were found already" in result.notes[0]


def test_weights_that_ignore_every_seeded_detection_give_no_estimate():
    result = seeding.estimate(log_of("srr", 4), weights=lambda real, seeded: seeded)
    assert result.faults == math.inf
    assert "sum to 0" in result.notes[0]


def test_detection_odds_are_the_ratio_of_the_two_rates():
    result = seeding.estimate(LOG, theta=1.5)
    odds = result.detection_odds([0, 7, 7], [0, 4, 20])
    assert odds == pytest.approx([1.5 * result.faults / 20, 1.5 * (result.faults - 7) / 16, np.inf])


def test_a_result_survives_pickling_and_reads_well():
    result = seeding.estimate(log_of("rsrrs", 4), theta=0.5, weights=lambda u, m: 1)
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result
    assert copy.confidence_interval() == result.confidence_interval()
    assert repr(copy).startswith("Estimate(faults=12.0 ± 9.2, theta=0.5 (given)")


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: seeding.estimate(LOG, theta=0), "theta is 0"),
        (lambda: seeding.estimate(LOG, theta=-1), "theta is -1"),
        (lambda: seeding.estimate(LOG, theta=math.nan), "theta is nan"),
        (lambda: seeding.estimate(LOG, theta=1e-300), "between 1e-12"),
        (lambda: seeding.estimate(LOG, theta="1"), "theta is '1'"),
        (lambda: seeding.estimate(LOG, weights="best"), "weights is 'best'"),
        (lambda: seeding.estimate(LOG, weights=np.ones(3)), "give a function"),
        (lambda: seeding.estimate(LOG, weights=lambda u: 1), "weights function failed"),
        (lambda: seeding.estimate(LOG, weights=lambda u, m: 1 / u), "inf with 0 real"),
        (lambda: seeding.estimate(LOG, theta=None, weights="unit"), "too few to estimate θ"),
        (lambda: seeding.estimate(srel.load("nlr")), "not a FailureTimes"),
        (lambda: seeding.estimate(LOG).confidence_interval(95), "Write 0.95"),
        (lambda: seeding.estimate(LOG).confidence_interval(method="exact"), "method is 'exact'"),
        (lambda: seeding.estimate(LOG).theta_interval(), "θ was given"),
        (lambda: seeding.log_likelihood(LOG, 100, [1, 0]), "theta is 0"),
        (lambda: seeding.log_likelihood(LOG, math.nan), "not finite"),
        (lambda: seeding.estimate_many([]), "no logs"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(DataError, match=words):
        call()
