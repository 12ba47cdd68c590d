import math

import numpy as np
import pytest
from scipy.stats import betabinom

import srel
from srel import montecarlo, seeding


def precision(interval):
    low, high = interval
    return (high - low) / (high + low)


def exact_chance(faults, seeded, stop_at, wanted):
    """At θ = 1 only the counts matter, and the real faults found are beta-binomial."""
    real = np.arange(1, faults + 1)
    logs = [srel.SeedingLog([False] * u + [True] * stop_at, seeded) for u in real]
    narrow = precision(seeding.estimate_many(logs).confidence_interval()) <= wanted
    return betabinom.pmf(real, faults, stop_at, seeded - stop_at + 1) @ narrow


@pytest.fixture(scope="module")
def usual():
    return seeding.plan(400)


@pytest.mark.parametrize(("faults", "wanted"), [(400, 0.2), (30, 0.25), (150, 0.1)])
def test_the_design_reaches_its_precision_and_a_weaker_one_does_not(faults, wanted):
    plan = seeding.plan(faults, precision=wanted)
    assert plan.reachable and plan.precision == wanted and plan.notes == ()
    chance = exact_chance(faults, plan.seeded, plan.stop_at, wanted)
    assert chance >= 0.9
    assert abs(plan.chance.value - chance) <= 4 * math.sqrt(chance * (1 - chance) / 400) + 1e-9
    assert exact_chance(faults, plan.seeded, plan.stop_at - 2, wanted) < 0.9


@pytest.mark.parametrize("true_theta", [0.8, 1.0, 1.25])
def test_the_promise_holds_across_the_range_of_theta(true_theta, ranged):
    logs = seeding.simulate_logs(
        60, 200, ranged.seeded, theta=true_theta, share=ranged.share, rng=1
    )
    reached = [precision(seeding.sensitivity(log, (0.8, 1.25), points=3).interval) for log in logs]
    assert set(logs.seeded_found) == {ranged.stop_at}
    assert np.mean(np.array(reached) <= 0.25) >= 0.9 - 3 * math.sqrt(0.9 * 0.1 / 60)


@pytest.fixture(scope="module")
def ranged():
    return seeding.plan(200, theta=(0.8, 1.25), precision=0.25)


def test_typical_precision_agrees_with_the_large_sample_formula():
    shares = np.array([0.3, 0.6, 0.9])
    formula = 1.96 * np.sqrt((1 - shares) / shares * (1 / 1000 + 1 / 4000))
    assert seeding.typical_precision(4000, 1000, shares) == pytest.approx(formula, rel=0.01)


def test_very_many_real_faults_cost_at_most_two_and_a_half_per_cent_of_width():
    formula = 1.96 * math.sqrt(1 / 1000)
    assert 1 <= seeding.typical_precision(10**12, 1000, 0.5) / formula <= 1.025


def test_the_trade_off_falls_and_passes_through_the_plan(usual):
    shares, needed = usual.trade_off.T
    assert math.isinf(needed[0])
    assert (np.diff(needed[np.isfinite(needed)]) <= 0).all() and needed[-1] == 30
    assert needed[np.argmin(abs(shares - usual.share))] == usual.seeded


def test_dear_testing_moves_the_plan_towards_seeding(usual):
    dear = seeding.plan(400, test_cost=1000)
    assert dear.seeded > usual.seeded and dear.share < usual.share


def test_a_design_whose_interval_covers_too_seldom_says_so(usual):
    small = seeding.plan(150, theta=3, precision=0.05, seeded=10)
    runs = seeding.study(1000, 150, 10, theta=3, share=small.share, intervals=["likelihood"])
    error = math.hypot(small.coverage.error, runs.coverage().error)
    assert small.coverage.value == pytest.approx(runs.coverage().value, abs=4 * error)
    assert "seed more" in small.notes[-1]
    assert usual.coverage.agrees_with(0.95) and not usual.notes


def test_the_same_call_gives_the_same_plan():
    one, two = (seeding.plan(60, seeded=40) for _ in range(2))
    assert (one.seeded, one.stop_at, one.chance) == (40, two.stop_at, two.chance)


def test_a_wide_range_of_theta_is_out_of_reach_and_the_best_is_given():
    plan = seeding.plan(100, theta=(0.5, 2), precision=0.1, max_seeded=200, max_share=0.8)
    fast, slow = 1 - 0.2**2, 1 - 0.2**0.5
    assert not plan.reachable and (plan.seeded, plan.stop_at) == (200, 160)
    assert (fast - slow) / (fast + slow) < plan.precision < 1
    assert plan.chance.value + 3 * plan.chance.error >= 0.9
    assert "out of reach" in plan.notes[0]
    assert np.isinf(plan.trade_off[:, 1]).all()


def test_the_best_that_can_be_had_is_neither_flattering_nor_slack():
    plan = seeding.plan(200, precision=0.01, seeded=40)
    assert exact_chance(200, 40, 36, plan.precision) >= 0.9
    assert exact_chance(200, 40, 36, 0.95 * plan.precision) < 0.9


def test_one_real_fault_may_never_be_found_so_no_percentage_is_promised():
    plan = seeding.plan(1, max_seeded=20, max_share=0.5)
    assert (plan.reachable, plan.precision) == (False, 1)


def test_a_log_that_is_precise_enough_needs_no_more():
    log = srel.load("mutant-log")
    plan = seeding.plan_further(log)
    assert (plan.more, plan.stop_at, plan.reachable) == (0, 80, True)
    assert plan.interval == pytest.approx(seeding.estimate(log).confidence_interval())


# More misses than these have a chance below 0.5% if the promise of 90% holds.
@pytest.mark.parametrize(("runs", "misses"), [(4, 2), pytest.param(60, 13, marks=pytest.mark.slow)])
def test_further_testing_as_advised_reaches_the_precision(runs, misses):
    def draw(generator, size):
        reached = []
        for whole in seeding.simulate_logs(size, 100, 60, share=1, rng=generator):
            ends = np.flatnonzero(whole.is_seeded) + 1
            plan = seeding.plan_further(srel.SeedingLog(whole.is_seeded[: ends[19]], 60))
            assert plan.stop_at == 20 + plan.more
            later = srel.SeedingLog(whole.is_seeded[: ends[plan.stop_at - 1]], 60)
            reached.append(precision(seeding.estimate(later).confidence_interval()))
        return {"precision": reached}

    reached = montecarlo.simulate(draw, runs, rng=1)["precision"]
    assert np.sum(reached > 0.2) <= misses
    assert np.median(reached) > 0.17  # and it did not get there by testing far too long


def test_ties_do_not_bias_the_advice():
    exact, daily = (seeding.simulate(300, 80, theta=2, rng=3, tick=tick) for tick in (None, 0.1))
    one, two = (seeding.plan_further(log, theta=2, precision=0.06) for log in (exact, daily))
    assert one.more > 0 and abs(one.more - two.more) <= 1


@pytest.mark.parametrize(
    ("flags", "words"), [([], "No seeded"), ([False] * 2, "No seeded"), ([True], "No real")]
)
def test_a_log_with_no_estimate_falls_back_on_the_guess(flags, words):
    plan = seeding.plan_further(srel.SeedingLog(flags, 50), faults=60, precision=0.3)
    assert plan.reachable and plan.more > 20
    assert words in plan.notes[0] and "be 60" in plan.notes[0]


def test_a_log_at_the_limit_of_testing_is_told_what_it_has():
    log = srel.SeedingLog([False, True] * 10, 10)
    plan = seeding.plan_further(log, precision=0.01)
    assert (plan.more, plan.reachable) == (0, False)
    assert plan.precision == pytest.approx(precision(seeding.estimate(log).confidence_interval()))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"faults": 0}, "faults"),
        ({"faults": 2.5}, "faults"),
        ({"precision": 20}, "precision"),
        ({"theta": None}, "range"),
        ({"theta": (2, 1)}, "Swap"),
        ({"theta": (0, 1)}, "theta"),
        ({"theta": (1, 2, 3)}, "range"),
        ({"theta": "1"}, "theta"),
        ({"confidence_level": 95}, "confidence_level"),
        ({"assurance": 0.999}, "assurance"),
        ({"seeded": 0}, "seeded"),
        ({"max_seeded": 10**9}, "max_seeded"),
        ({"max_share": 1.5}, "max_share"),
        ({"test_cost": -1}, "test_cost"),
    ],
)
def test_bad_figures_are_named(options, words):
    with pytest.raises(srel.DataError, match=words):
        seeding.plan(**{"faults": 100} | options)


def test_failure_times_are_not_a_log_in_progress():
    with pytest.raises(srel.DataError, match="SeedingLog"):
        seeding.plan_further(srel.load("nlr"))
