"""The drifting rate, against brute force, simulated projects and real ones."""

import math

import numpy as np
import pytest
from scipy import special, stats

from srel import FailureCounts, FailureTimes, forecasting
from srel.forecasting import drift, scoring, walk
from srel.forecasting.periods import periods
from tests.benchmarks import study_forecasting
from tests.forecasting import projects, real_records


def moved(random, logs, slopes, kinds, time, steps=12):
    """The walk that the model describes, simulated in small steps with no grid."""
    step, size = time / steps, logs.size
    volatilities, changes = walk.VOLATILITIES[kinds], walk.SLOPE_CHANGES[kinds]
    for _ in range(steps):
        fresh = random.choice(walk.SLOPES, size, p=walk.SLOPE_SHARES)
        slopes = np.where(random.random(size) < changes * step, fresh, slopes)
        jumps = random.laplace(0, walk.JUMP_SIZE, size) * (random.random(size) < walk.JUMPS * step)
        logs = logs + slopes * step + volatilities * random.normal(0, step**0.5, size) + jumps
    return logs, slopes


def test_the_chance_is_that_of_weighing_simulated_paths_by_their_likelihood():
    random, size, counts = np.random.default_rng(0), 100_000, [9, 4, 6, 2]
    logs = random.uniform(1, 6, size)
    weights = np.exp(logs / 2)
    slopes = random.choice(walk.SLOPES, size, p=walk.SLOPE_SHARES)
    kinds = random.choice(walk.VOLATILITIES.size, size)
    scatters = random.choice(drift.SCATTERS, size, p=drift.SCATTER_WEIGHTS / 9)
    for count, time in zip(counts, [1 / 4, 1 / 4, 1 / 4, 1 / 8], strict=True):
        shapes = 1 / 4 / scatters**2
        weights *= stats.nbinom.pmf(count, shapes, shapes / (shapes + np.exp(logs) / 4))
        logs, slopes = moved(random, logs, slopes, kinds, time)
    weights /= weights.sum()
    model = forecasting.fit(FailureCounts([1, 2, 3, 4], counts))
    for rate in (1.5, 3, 6):
        below = np.exp(logs) / 4 < rate
        chance = weights @ below
        error = math.sqrt(weights**2 @ (below - chance) ** 2)
        assert model.chance_below(rate) == pytest.approx(chance, abs=4 * error)


def test_a_step_backward_is_the_transpose_of_a_step_forward():
    moves = walk.Walk(0, 6)
    chances, likelihood = np.random.default_rng(0).random((2, 2, 3, walk.LEVELS))
    forward, backward = moves.forward(chances, 0.3), moves.backward(likelihood, 0.3)
    assert forward.sum() == pytest.approx(chances.sum())
    assert np.vdot(forward, likelihood) == pytest.approx(np.vdot(chances, backward))


def test_periods_keep_every_failure_and_split_only_empty_intervals():
    ends, counts = periods(FailureCounts([10, 30, 100], [5, 7, 0]))
    assert ends[:2].tolist() == [0.1, 0.3] and ends[-1] == 1 and ends.size > 20
    assert counts[:2].tolist() == [5, 7] and not counts[2:].any()
    assert periods(FailureTimes([0, 0, 1, 2, 2]))[1].sum() == 5


def test_the_history_follows_a_step_and_ends_at_the_present_rate():
    model = forecasting.fit(FailureCounts(np.arange(1, 31), [100] * 15 + [10] * 15))
    history = model.history()
    truth = np.where(history.times < 15, 100, 10)
    assert ((history.low < truth) & (truth < history.high)).all()
    assert (history.high < 2 * truth).all() and (history.low > truth / 2).all()
    assert history.observed[:-1] == pytest.approx(truth[:-1])
    assert (history.times[-1], history.estimate[-1]) == (30, pytest.approx(model.failure_rate))
    assert list(history.to_frame()) == ["times", "observed", "low", "estimate", "high"]


def test_a_late_change_shows_however_long_the_record():
    steady = np.arange(1.0, 100_001)
    assert forecasting.fit(FailureTimes(steady, end=100_100)).chance_below(0.2) > 0.9
    burst = np.append(steady, 100_000 + np.arange(1, 201) / 20)
    assert forecasting.fit(FailureTimes(burst)).chance_below(5) < 0.1


def test_a_steady_rate_goes_on():
    model = forecasting.fit(FailureCounts(np.arange(1, 101), [1000] * 100))
    assert model.failure_rate == pytest.approx(1000, rel=0.02)
    forecast = model.forecast(5)
    assert 3500 < forecast.low < 5000 < forecast.high < 6500


def test_bursts_widen_the_forecast():
    even, bursty = (
        forecasting.fit(FailureCounts(np.arange(1, 41), weeks * 10)).forecast(1)
        for weeks in ([20] * 4, [2, 45, 5, 28])
    )
    assert bursty.low < even.low / 2 and bursty.high > 1.5 * even.high


def test_a_clean_test_bounds_the_rate_no_more_boldly_than_jeffreys():
    bound = forecasting.fit(FailureTimes([], end=1)).rate_quantiles([0.95])[0]
    assert special.gammaincinv(0.5, 0.95) <= bound < 6


@pytest.mark.slow
@pytest.mark.parametrize(
    "make", [study_forecasting.wandering, lambda _: projects.steady(5, 50, interval=1, cluster=3)]
)
def test_a_rate_is_over_its_95_percent_bound_one_time_in_twenty(make):
    runs = 400
    now, _, held = study_forecasting.calibration(make, runs)
    slack = 3 * math.sqrt(0.05 * 0.95 / runs)
    assert 0 < np.mean(now >= 0.95) <= 0.05 + slack
    assert held.mean() >= 0.95 - slack


@pytest.mark.slow
def test_real_records_score_and_cover_as_promised(reference):
    records = real_records.all_records(reference).values()
    quantiles, came = study_forecasting.forecasts(records, "drift")
    score, _, held_80, held_95 = scoring.judged(quantiles, came)
    assert score <= 0.33 and 0.78 <= held_80 <= 0.88 and 0.93 <= held_95 <= 0.98
