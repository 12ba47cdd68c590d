"""The trend, goodness of fit, predictions, the demonstration chart, and cutting a record."""

import math
from datetime import date, datetime

import numpy as np
import pytest
from scipy import stats

import srel
from srel import DataError, FailureCounts, FailureTimes, growth
from srel.growth.trend import more_frequent
from tests.growth.processes import SHAPES, poisson_times, record

SYS1, NLR = srel.load("sys1"), srel.load("nlr")
WEEKS = FailureCounts(np.arange(1, 13), [12, 9, 11, 6, 7, 0, 5, 2, 4, 1, 0, 2])


def test_laplace_by_hand_with_and_without_a_quiet_end():
    times = [5, 10, 20, 35, 55]
    quiet = growth.laplace(FailureTimes(times, 100))
    assert quiet.statistic == pytest.approx((25 - 50) / (100 / math.sqrt(60)))
    assert quiet.p_value == pytest.approx(2 * stats.norm.cdf(quiet.statistic))
    assert quiet.verdict == "no trend"
    stopped = growth.laplace(FailureTimes(times)).statistic
    assert stopped == pytest.approx((17.5 - 27.5) / (55 / math.sqrt(48)))
    assert quiet.running[-2] == pytest.approx(stopped)


def test_laplace_on_equal_intervals_is_the_textbook_statistic():
    k, n = 12, WEEKS.n
    textbook = (np.arange(k) @ WEEKS.counts - (k - 1) / 2 * n) / math.sqrt((k**2 - 1) / 12 * n)
    assert growth.laplace(WEEKS).statistic == pytest.approx(textbook)
    assert growth.laplace(WEEKS).verdict == "improving"
    assert growth.laplace(FailureCounts(WEEKS.ends, WEEKS.counts[::-1])).verdict == "worsening"
    assert growth.laplace(WEEKS, dispersion=100).verdict == "no trend"


def test_laplace_on_unequal_intervals_has_mean_0_and_variance_1():
    widths = np.array([1, 5, 2]) / 8
    values = [growth.laplace(FailureCounts([1, 6, 8], one)).statistic for one in np.eye(3)]
    assert (widths @ values, widths @ np.square(values)) == pytest.approx((0, 1))


@pytest.mark.parametrize("data", [NLR, WEEKS], ids=repr)
def test_the_running_statistic_uses_the_past_alone(data):
    trend = growth.laplace(data)
    assert trend.running[7] == pytest.approx(
        growth.laplace(growth.until(data, trend.times[7])).statistic
    )


@pytest.mark.parametrize("data", [FailureTimes([], 4), FailureTimes([4]), FailureCounts([3], [9])])
def test_too_little_shows_no_trend_and_tests_no_fit(data):
    trend = growth.laplace(data)
    assert (trend.verdict, trend.p_value) == ("no trend", 1) and trend.notes
    assert "nothing is tested" in growth.goodness_of_fit(growth.fit(data, "constant")).notes[0]


def test_with_no_shape_to_fit_the_test_is_scipys_cramer_von_mises():
    times = np.sort(np.random.default_rng(3).random(40))
    ours = growth.goodness_of_fit(growth.fit(FailureTimes(times, 1), "constant"), runs=4000)
    theirs = stats.cramervonmises(times, "uniform")
    assert ours.statistic == pytest.approx(theirs.statistic)
    assert ours.p_value == pytest.approx(theirs.pvalue, abs=4 * math.sqrt(0.25 / 4000))


def test_the_p_value_allows_for_estimated_parameters_as_scipys_does():
    times = np.sort(np.random.default_rng(4).weibull(1.2, 40))
    fit = growth.fit(FailureTimes(times, 60), "exponential")  # so late an end cuts nothing off
    ours = growth.goodness_of_fit(fit, runs=2000)
    theirs = stats.goodness_of_fit(
        stats.expon, times, known_params={"loc": 0}, statistic="cvm", n_mc_samples=2000, rng=0
    )
    assert ours.statistic == pytest.approx(theirs.statistic)
    assert ours.p_value == pytest.approx(theirs.pvalue, abs=4 * math.sqrt(0.5 / 2000))


@pytest.mark.parametrize("intervals", [None, 12, 500])
def test_a_wrong_model_is_rejected_and_the_same_call_repeats(intervals):
    data = record(poisson_times(SHAPES["rayleigh"], 400, np.random.default_rng(0)), intervals)
    fit = growth.fit(data, "exponential")
    assert growth.goodness_of_fit(fit, runs=99).p_value == 0.01
    fit = growth.fit(data, "rayleigh")
    first, again = (growth.goodness_of_fit(fit, runs=99) for _ in range(2))
    assert first == again and first.p_value > 0.01


@pytest.mark.parametrize("model", ["constant", "exponential", "weibull", "gompertz", "pareto"])
def test_each_prediction_comes_from_a_fit_to_its_own_past(model):
    data = FailureTimes(NLR.times, 4e5)
    predictions, terms, u = growth.prequential(data, model, first=22), [], []
    for i in range(22, 40):
        fit, now, then = growth.fit(NLR.first(i), model), NLR.times[i - 1], NLR.times[i]
        terms.append(math.log(fit.intensity(then)) - fit.rise(now, then))
        u.append(-math.expm1(-fit.rise(now, then)))
    quiet = growth.fit(NLR, model).rise(NLR.end, 4e5)
    assert predictions.log_likelihood == pytest.approx(sum(terms) - quiet, abs=1e-4)
    assert predictions.u == pytest.approx(u, abs=1e-5)
    running = np.cumsum(stats.expon.ppf(u))
    for ours, points in (("u", u), ("y", running[:-1] / running[-1])):
        test = stats.kstest(points, "uniform")
        assert getattr(predictions, f"{ours}_distance") == pytest.approx(test.statistic, abs=1e-4)
        assert getattr(predictions, f"{ours}_p_value") == pytest.approx(test.pvalue, abs=0.03)


def test_predicted_counts_are_poisson_and_u_lies_within_their_jump():
    predictions = growth.prequential(WEEKS, "exponential", first=6)
    means = [growth.fit(growth.until(WEEKS, i), "exponential").rise(i, i + 1) for i in range(6, 12)]
    law, seen = stats.poisson(means), WEEKS.counts[6:]
    assert predictions.log_densities == pytest.approx(law.logpmf(seen))
    assert ((law.cdf(seen - 1) <= predictions.u) & (predictions.u <= law.cdf(seen))).all()


@pytest.mark.parametrize("refits", [3, 1000])
def test_changing_the_future_changes_no_earlier_prediction(refits):
    later = FailureTimes(np.append(NLR.times[:30], NLR.times[30:] * 5))
    ours, theirs = (growth.prequential(d, "gamma", first=10, refits=refits) for d in (NLR, later))
    assert ours.u[:20] == pytest.approx(theirs.u[:20], abs=1e-6)
    assert ours.u[20] != pytest.approx(theirs.u[20], abs=1e-3)


def test_a_comparison_ranks_its_models_by_prediction_too():
    records = growth.compare(SYS1, models=["constant", "exponential", "musa_okumoto"]).prequential()
    assert list(records) == ["musa_okumoto", "exponential", "constant"]


@pytest.mark.parametrize(
    ("data", "first", "words"),
    [(NLR.first(5), None, "Too few"), (NLR, 2, "5 or more"), (NLR, 40, "only 40 failures")],
)
def test_predictions_need_a_past_and_a_future(data, first, words):
    with pytest.raises(DataError, match=words):
        growth.prequential(data, "exponential", first=first)


@pytest.mark.parametrize(
    ("data", "verdict", "time", "failures"),
    [
        (FailureTimes([], 2), "continue", 2, 0),
        (FailureTimes([], 3), "accept", math.log(9), 0),
        (FailureTimes([0.5, 1], 9), "accept", math.log(36), 2),
        (FailureTimes([3, 3, 3, 3, 3, 3, 3, 3, 3]), "accept", math.log(9), 0),  # the first stands
        (FailureTimes([0.1, 0.2, 0.3, 0.5], 50), "reject", 0.5, 4),
        (FailureTimes([0.1, 0.2, 0.3, 0.6]), "continue", 0.6, 4),  # the line is at log(16/9)
        (FailureCounts([1, 2, 3], [1, 0, 0]), "accept", 3, 1),
        (FailureCounts([1, 2, 3], [2, 5, 0]), "reject", 2, 7),
    ],
)
def test_the_demonstration_ends_at_the_first_line_crossed(data, verdict, time, failures):
    chart = growth.demonstration(data, 1.0)
    assert (chart.verdict, chart.time, chart.failures) == (verdict, pytest.approx(time), failures)


def test_the_demonstrations_lines_are_walds_likelihood_ratios():
    chart = growth.demonstration(NLR, 0.2, discrimination=3, supplier_risk=0.05, consumer_risk=0.2)
    for time, ratio in ((chart.accept_time(7), 0.2 / 0.95), (chart.reject_time(7), 0.8 / 0.05)):
        bad, good = stats.poisson.pmf(7, [0.6 * time, 0.2 * time])
        assert bad / good == pytest.approx(ratio)


@pytest.mark.parametrize(
    "options", [{"discrimination": 1}, {"supplier_risk": 10}, {"consumer_risk": 0.95}]
)
def test_a_demonstration_that_cannot_decide_is_refused(options):
    with pytest.raises(DataError, match=r"discrimination|risk"):
        growth.demonstration(NLR, 1, **options)


def test_a_cut_divides_the_failures_and_restarts_the_clock():
    data = FailureTimes([1, 2, 2, 5], 8, unit="days", origin=datetime(2024, 2, 28))
    assert growth.until(data, 2) == FailureTimes([1, 2, 2], 2)
    for moment in (2, "2", "2024-03-01", date(2024, 3, 1)):
        later = growth.since(data, moment)
        assert later == FailureTimes([3], 6) and later.origin == datetime(2024, 3, 1)
    assert "3 failures" in later.notes[-1]
    assert growth.since(WEEKS, 9) == FailureCounts([1, 2, 3], [1, 0, 2])
    assert growth.since(WEEKS, 0) is WEEKS


@pytest.mark.parametrize(
    ("time", "words"),
    [
        (2.4, "the nearest is 2"),
        (12, "nothing is left"),
        (13, "after the record ends"),
        (-1, "above 0"),
        ("2024-03-01", "has no dates"),
    ],
)
def test_a_cut_that_cannot_be_made_is_refused(time, words):
    with pytest.raises(DataError, match=words):
        growth.since(WEEKS, time)


@pytest.mark.parametrize(
    ("counts", "rose"),
    [
        ([2, 3, 2, 4, 3, 5, 6, 8, 9, 12, 14, 15], True),
        ([2] * 12 + [20] * 4, True),
        ([0, 0, 0, 0, 1, 2, 20, 40, 30, 2, 1, 0], False),  # a late hump, now over
        ([0, 40, 0, 2, 35, 0, 1, 50, 0, 3, 45, 0, 60, 0, 2, 55], False),  # steady, in bursts
    ],
)
def test_failures_are_called_more_frequent_only_if_they_clearly_are_and_still_are(counts, rose):
    data = FailureCounts(np.arange(len(counts)) + 1, counts)
    assert growth.laplace(data).verdict == "worsening"
    assert more_frequent(data) == rose
