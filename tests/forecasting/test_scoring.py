"""The backtest on a record's own past."""

import math

import numpy as np
import pytest

from srel import DataError, FailureCounts, FailureTimes, forecasting
from srel.forecasting import scoring
from tests.benchmarks.study_forecasting import forecasts
from tests.forecasting.real_records import all_records, halves, project


def weekly(counts):
    return FailureCounts(np.arange(1, len(counts) + 1), counts)


def test_the_score_and_the_coverage_of_a_case_worked_by_hand():
    quantiles = np.array([[3.0] * 7, [0, 0, 0, 0, 0, 0, 7]])
    # Levels that add up to 3.5 miss by log 2; then those that add up to 2.525 miss by log 8.
    score = (2 * 3.5 * math.log(2) + 2 * 2.525 * math.log(8)) / 14
    assert scoring.judged(quantiles, np.array([7, 7])) == pytest.approx([score, 0, 0, 0.5])


def test_the_naive_forecast_scores_what_an_independent_calculation_found(reference):
    quantiles, came = forecasts(all_records(reference).values(), "recent_rate")
    assert came.size == 531
    assert scoring.judged(quantiles, came)[0] == pytest.approx(0.429, abs=0.002)


def test_no_project_is_in_both_halves(reference):
    tuning, held_out = (set(map(project, half)) for half in halves(reference).values())
    assert len(tuning) == len(held_out) == 14 and not tuning & held_out


def test_the_naive_forecast_wins_on_a_steady_rate():
    result = forecasting.backtest(weekly([10] * 40), "drift")
    assert (result.best, result.naive_wins, result.cuts) == ("recent_rate", True, 10)
    assert result.to_frame()["method"].tolist() == ["recent_rate", "drift"]


def test_the_naive_forecast_loses_on_a_falling_rate():
    result = forecasting.backtest(weekly(np.round(200 * 0.9 ** np.arange(40))), ["drift"])
    assert (result.best, result.naive_wins) == ("drift", False)
    assert result.held_95[0] > result.held_95[1]


def test_a_short_record_gets_a_note_and_no_winner():
    result = forecasting.backtest(FailureTimes([1, 2, 3]))
    assert (result.best, result.naive_wins, result.cuts) == (None, False, 0)
    assert "too short" in result.notes[0] and result.to_frame().empty
    assert "only 2 cuts" in forecasting.backtest(weekly([1] * 13), []).notes[0]


def test_a_method_that_does_not_suit_is_left_out_and_an_unknown_one_refused():
    result = forecasting.backtest(weekly([10] * 10), ["geometric"])
    assert result.method == ("recent_rate",) and "Not tried: geometric" in result.notes[0]
    with pytest.raises(DataError, match="Choose from"):
        forecasting.backtest(weekly([1]), ["naive"])
