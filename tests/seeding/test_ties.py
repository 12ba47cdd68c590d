import math
from itertools import permutations

import numpy as np
import pytest
from scipy import stats

from srel import SeedingLog, montecarlo, seeding
from tests.seeding import oracle
from tests.seeding.oracle import log_of

TIED = log_of("rrrrrss rrs r rrss s rs r ss rrrrss", 14)


@pytest.mark.parametrize("theta", [0.01, 0.5, 1, 3])
@pytest.mark.parametrize("faults", [16, 16.5, 25, 1e6])
def test_a_tie_has_the_summed_chance_of_its_orders(faults, theta):
    expected = oracle.log_likelihood(TIED, faults, theta)
    assert seeding.log_likelihood(TIED, faults, theta) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("theta", [0.5, 2])
def test_one_large_tie_follows_scipys_wallenius_law(theta):
    log = log_of("r" * 250 + "s" * 60 + " ", 100)
    expected = stats.nchypergeom_wallenius.logpmf(250, 500, 400, 310, theta)
    assert seeding.log_likelihood(log, 400, theta) == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("theta", [0.01, 3])
def test_small_ties_among_thousands_of_faults_are_summed_as_well(theta):
    log = log_of("rrs rs rrrss " + "r " * 4000 + "rs", 4000)
    expected = oracle.log_likelihood(log, 4100, theta)
    assert seeding.log_likelihood(log, 4100, theta) == pytest.approx(expected, abs=1e-5)


def test_a_tie_that_takes_every_fault_is_certain():
    assert seeding.log_likelihood(log_of("rrrss ", 2), 3, [0.5, 1, 2]) == pytest.approx(0, abs=1e-4)


def test_joint_estimate_is_the_peak_of_the_summed_chances_and_has_their_curvature():
    result = seeding.estimate(TIED, theta=None)
    peak, step = np.array([result.faults, result.theta]), 1e-3 * np.eye(2)

    def height(move):
        return oracle.log_likelihood(TIED, *(peak + move))

    slopes = [(height(a) - height(-a)) / 2e-3 for a in step]
    bends = [
        [height(a + b) - height(a - b) - height(b - a) + height(-a - b) for a in step] for b in step
    ]
    assert slopes == pytest.approx([0, 0], abs=1e-4)
    np.testing.assert_allclose(result.covariance, np.linalg.inv(np.divide(bends, -4e-6)), rtol=1e-3)
    assert "22 detections share their time" in result.notes[-1]


@pytest.mark.parametrize("theta", [0.6, 1])
def test_with_theta_known_the_error_is_that_of_the_curvature(theta):
    result = seeding.estimate(TIED, theta=theta)
    left, top, right = (
        oracle.log_likelihood(TIED, result.faults + d, theta) for d in (-0.01, 0, 0.01)
    )
    assert left == pytest.approx(right, abs=1e-6)
    assert result.standard_error == pytest.approx(
        0.01 / math.sqrt(2 * top - left - right), rel=1e-3
    )


@pytest.mark.parametrize("options", [{"theta": 2}, {"theta": None}, {"weights": "unit"}])
def test_the_order_of_tied_rows_changes_nothing(options):
    order = np.random.default_rng(0).permutation(TIED.n)
    shuffled = SeedingLog(TIED.is_seeded[order], TIED.seeded, times=TIED.times[order])
    assert seeding.estimate(shuffled, **options) == seeding.estimate(TIED, **options)


def test_at_theta_1_the_unit_estimate_is_its_mean_over_the_orders():
    orders = [log_of("rs" + "".join(tie) + "rs", 9) for tie in permutations("rrrss")]
    expected = np.mean([oracle.class_estimate(log, 1, lambda u, m: 1)[0] for log in orders])
    result = seeding.estimate(log_of("r s rrrss r s", 9), weights="unit")
    assert result.faults == pytest.approx(expected)


@pytest.mark.parametrize("theta", [0.5, 2])
def test_a_tie_of_most_of_the_log_neither_biases_the_estimate_nor_spoils_the_interval(theta):
    settings = {"theta": theta, "share": 0.8, "stop": "time"}
    tied = seeding.study(600, 400, 100, tick=1.2, **settings)
    untied = seeding.study(600, 400, 100, intervals=[], **settings)  # the same logs
    assert tied.coverage().agrees_with(0.95)
    assert abs(np.mean(tied.faults - untied.faults)) < 0.1 * untied.faults.std()
    unit = seeding.study(600, 400, 100, tick=1.2, weights="unit", intervals=[], **settings)
    assert abs(montecarlo.mean(unit.faults).value - 400) < 0.2 * unit.faults.std()
