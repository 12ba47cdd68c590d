import math

import numpy as np
import pytest

import srel
from srel import DataError, FailureCounts, FailureTimes, growth
from tests.growth.processes import SHAPES, poisson_times, record

SYS1 = srel.load("sys1")


@pytest.fixture(scope="module")
def sys1():
    return growth.compare(SYS1)


def test_every_model_is_ranked_by_aic_and_weighted_by_it(sys1):
    aics = np.array([fit.aic for fit in sys1])
    assert len(sys1) == 17 and (np.diff(aics) > -1e-5).all()
    assert sys1.best.model == "weibull"
    assert sys1.best.log_likelihood == pytest.approx(-966.08, abs=0.005)
    weights = np.exp((aics[0] - aics) / 4)
    assert sys1.dispersion == 1
    assert list(sys1.weights.values()) == pytest.approx(weights / weights.sum())


def test_of_two_equal_fits_the_simpler_name_comes_first(sys1):
    names = list(sys1.weights)
    assert names.index("exponential") + 1 == names.index("log_linear")


def test_the_combined_interval_spans_the_disagreement(sys1):
    combined = sys1.forecast(3e5)
    rivals = [sys1[name].forecast(3e5) for name in ("gamma", "musa_okumoto", "frechet")]
    assert all(combined.low < rival.expected < combined.high for rival in rivals)
    assert combined.high > rivals[0].high and combined.low < rivals[2].low
    remaining = sys1.confidence_interval("remaining_faults")
    assert remaining.low < sys1.best.remaining_faults < remaining.high == math.inf


def test_a_combination_of_one_model_has_that_models_intervals():
    alone = growth.compare(SYS1, models="musa_okumoto")
    assert alone.dispersion == pytest.approx(1, abs=0.1)
    assert tuple(alone.forecast(1e4)) == tuple(alone.best.forecast(1e4))
    ours, profile = (each.confidence_interval("failure_rate") for each in (alone, alone.best))
    assert tuple(ours) == pytest.approx(tuple(profile), rel=0.03)


def test_the_combination_meets_a_target_now_just_when_its_rate_does(sys1):
    rate = sys1.confidence_interval("failure_rate")
    assert sys1.time_to_target(1.01 * rate.high).high == 0
    between = sys1.time_to_target(0.99 * rate.high)
    assert between.estimate == 0 < between.high
    assert sys1.time_to_target(0.99 * rate.low).low > 0


def test_the_combination_does_not_depend_on_the_unit(sys1):
    hours = growth.compare(FailureTimes(SYS1.times / 3600))
    ours, theirs = sys1.forecast(36_000), hours.forecast(10)
    assert tuple(ours) == tuple(theirs)
    assert ours.expected == pytest.approx(theirs.expected, rel=1e-4)


def test_logging_each_failure_nine_times_adds_little_confidence():
    times = poisson_times(SHAPES["exponential"], 200, np.random.default_rng(0))
    once, repeated = (growth.compare(record(np.repeat(times, k), 20)) for k in (1, 9))
    assert repeated.dispersion > 3 and "widened" in repeated.notes[0]
    widths = [np.ptp(tuple(each.forecast(0.5))) for each in (once, repeated)]
    assert widths[1] > 5 * widths[0]  # independent failures would give 3 times


def test_a_model_that_cannot_be_fitted_is_listed_and_stops_nothing():
    comparison = growth.compare(FailureTimes(np.append(0, SYS1.times)))
    assert set(comparison.skipped) == {
        *("power_law", "delayed_s", "rayleigh", "gamma"),
        *("weibull", "lognormal", "loglogistic", "frechet"),
    }
    assert all("time zero" in reason for reason in comparison.skipped.values())
    assert "Not fitted: weibull" in repr(comparison)
    with pytest.raises(DataError, match="time zero"):
        comparison["weibull"]


@pytest.mark.parametrize(
    "data",
    [
        FailureTimes([], 5),
        FailureTimes([3]),
        FailureTimes([0, 0], 4),
        FailureTimes([1, 2, 7], 30),
        FailureTimes([0.3, 0.5, 1.1, 2.5], 1e6),
        FailureCounts([5], [7]),
        FailureCounts([1, 2, 3, 4], [0, 0, 0, 9]),
        FailureCounts([1, 2, 3], [9e8, 4e8, 2e8]),
    ],
    ids=repr,
)
def test_awkward_records_still_get_an_ordered_forecast(data):
    comparison = growth.compare(data)
    assert len(comparison) + len(comparison.skipped) == 17
    forecast = comparison.forecast(data.end / 2)
    assert 0 <= forecast.low <= forecast.expected <= forecast.high


@pytest.mark.parametrize(
    ("models", "words"), [([], "at least one"), (["gamma"], "No model could"), (["x"], "Choose")]
)
def test_a_bad_choice_of_models_is_refused(models, words):
    with pytest.raises(DataError, match=words):
        growth.compare(FailureTimes([1, 2]), models=models)
