import math
from itertools import product

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy import optimize, stats

from srel import seeding
from tests.seeding import oracle
from tests.seeding.oracle import log_of

LOG = seeding.simulate(120, 60, theta=1.5, share=0.8, rng=1)
DROP = stats.chi2.ppf(0.95, 1) / 2


def highest(function, low, high):
    found = optimize.minimize_scalar(
        lambda x: -function(x), bounds=(low, high), method="bounded", options={"xatol": 1e-9}
    )
    return -found.fun


def test_the_estimates_solve_6_and_7_with_the_covariance_8():
    result = seeding.estimate(LOG, theta=None)
    covariance = oracle.sandwich(LOG, result.faults, result.theta)
    assert oracle.scores(LOG, result.faults, result.theta).sum(axis=0) == pytest.approx(
        [0, 0], abs=1e-8
    )
    np.testing.assert_allclose(result.covariance, covariance, rtol=1e-7)
    errors = [result.standard_error, result.theta_standard_error]
    assert errors == pytest.approx(np.sqrt(np.diag(covariance)))
    wald = stats.norm.interval(0.95, result.theta, result.theta_standard_error)
    assert result.theta_interval(method="wald") == pytest.approx(wald)


def test_profile_intervals_end_where_the_ratio_test_rejects():
    result = seeding.estimate(LOG, theta=None)
    least = oracle.surface(LOG, result.faults, result.theta) - DROP
    for faults in result.confidence_interval():
        best = highest(lambda theta, nu=faults: oracle.surface(LOG, nu, theta), 0.05, 10)
        assert best == pytest.approx(least, abs=1e-6)
    for theta in result.theta_interval():
        best = highest(lambda nu, t=theta: oracle.surface(LOG, nu, t), LOG.real_found, 500)
        assert best == pytest.approx(least, abs=1e-6)


@given(st.text("rs", min_size=2, max_size=25), st.integers(0, 30))
@example("rrrrssrrssrrssrrrrrrrs", 1)  # an inner peak, a dip, and a lower peak on the edge
@example("rrsss", 0)
@example("r" * 14 + "s" * 5, 3)
def test_no_point_of_the_surface_beats_the_estimate_or_escapes_the_intervals(letters, spare):
    log = log_of(letters, max(letters.count("s") + spare, 1))
    result = seeding.estimate(log, theta=None)
    (low, high), (least, most) = result.confidence_interval(), result.theta_interval()
    assert log.real_found <= low <= result.faults <= high
    if result.status == "undetermined":
        assert (low, high, least, most) == (log.real_found, math.inf, 0, math.inf)
        return
    faults = log.real_found + np.r_[0, np.geomspace(1e-3, 1e6, 70)][:, None]
    thetas = np.geomspace(1e-8, 1e4, 160)
    if math.isinf(result.faults):
        top = oracle.surface(log, 1e13, result.detection_odds(0, 0) * log.seeded / 1e13)
    else:
        top = oracle.surface(log, result.faults, min(result.theta, 1e13))
    fall = top - oracle.surface(log, faults, thetas)
    assert fall.min() > -1e-7
    inside = (low <= faults) & (faults <= high) & (least <= thetas) & (thetas <= most)
    assert inside[fall < DROP - 1e-6].all()


def test_real_detections_that_grow_commoner_give_no_finite_estimate():
    result = seeding.estimate(log_of("ssrssrsrsrrsrrrrrs", 12), theta=None)
    assert (result.faults, result.theta, result.status) == (math.inf, 0, "infinite")
    assert result.standard_error == result.theta_standard_error == math.inf
    assert result.confidence_interval()[1] == math.inf
    assert result.theta_interval()[0] == 0 < result.theta_interval()[1] < math.inf
    assert "no finite estimate" in result.notes[0]


def test_real_detections_that_dry_up_put_the_maximum_on_the_edge():
    result = seeding.estimate(log := log_of("rrrsrrsrsssssss", 20), theta=None)
    assert (result.faults, result.standard_error, result.status) == (6, math.inf, "edge")
    assert oracle.scores(log, 6 + 1e-9, result.theta).sum(axis=0)[1] == pytest.approx(0, abs=1e-7)
    assert "on the edge" in result.notes[0]


def test_all_real_faults_before_any_seeded_put_theta_at_infinity():
    result = seeding.estimate(log_of("r" * 30 + "s" * 20, 40), theta=None)
    assert (result.faults, result.theta, result.status) == (30, math.inf, "edge")
    assert 1 < result.theta_interval()[0] < result.theta_interval()[1] == math.inf
    assert "θ has no finite estimate" in result.notes[1]


@pytest.mark.parametrize(
    "letters", ["", "rrr", "sss", "rrrs", "ssr", "sssssrr", "rrrss ", "rr rss"]
)
def test_a_log_that_cannot_tell_faults_from_theta_says_so(letters):
    result = seeding.estimate(log := log_of(letters, 5), theta=None)
    assert (result.faults, result.status) == (math.inf, "undetermined")
    assert result.confidence_interval() == (log.real_found, math.inf)
    assert "cannot tell the number of faults from θ" in result.notes[0]


@pytest.mark.parametrize("theta", [0.2, 1, 5, None])
def test_every_short_log_gets_a_coherent_answer(theta):
    words = ["".join(letters) for n in range(8) for letters in product("rs", repeat=n)]
    words += [" ".join(ties) + " " for ties in product(["r", "s", "rs", "rrs"], repeat=3)]
    logs = seeding.Logs.of(log_of(w, max(w.count("s") + k, 1)) for w in words for k in (0, 1, 7))
    many = seeding.estimate_many(logs, theta=theta)
    low, high = many.confidence_interval()
    assert ((logs.real_found <= low) & (low <= many.faults) & (many.faults <= high)).all()
    assert np.array_equal(np.isfinite(many.standard_error), many.status == "interior")
    assert (many.standard_error > 0).all()


def test_a_tied_profile_that_levels_off_only_at_infinity_has_no_finite_estimate():
    assert seeding.estimate(log_of("rs r", 8), theta=None).faults == math.inf


def test_a_root_is_found_however_far_out_it_lies():
    logs = seeding.simulate_logs(1000, 400, 100, theta=0.5, stop="time", rng=0)
    many = seeding.estimate_many(logs, theta=None)
    furthest = np.argmax(np.where(np.isfinite(many.faults), many.faults, 0))
    faults, theta = many.faults[furthest], many.theta[furthest]
    assert faults > 10_000
    scores = oracle.scores(logs[furthest], faults, theta).sum(axis=0) * [faults, theta]
    assert scores == pytest.approx([0, 0], abs=1e-8)


@pytest.mark.parametrize("options", [{"theta": 0.7}, {"theta": None}, {"weights": "unit"}])
def test_logs_solved_together_get_the_answers_that_they_get_alone(options):
    logs = [log_of(letters, 6) for letters in ["", "rr", "ss", "rrs rs r rss s", "rrrss", "srsrr"]]
    logs += [LOG, seeding.simulate(80, 30, tick=0.2, rng=2)]
    many = seeding.estimate_many(logs, **options)
    together = np.array([many.faults, many.standard_error, many.theta, *many.confidence_interval()])
    for log, column in zip(logs, together.T, strict=True):
        one = seeding.estimate(log, **options)
        alone = [one.faults, one.standard_error, one.theta, *one.confidence_interval()]
        assert column == pytest.approx(alone, rel=1e-6)
