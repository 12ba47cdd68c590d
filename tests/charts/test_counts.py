"""The chart of counts, and the comparison of rates around a change."""

import math
from datetime import date, datetime
from functools import partial

import numpy as np
import pytest
from scipy import stats

import srel
from srel import DataError, FailureCounts, FailureTimes
from srel.charts import calibrated_chart, change_since, count_chart
from srel.montecarlo import measure
from tests.charts.count_trials import SCATTERS, healthy_weeks, one_bad_week, one_change, weekly

USUAL = [12, 9, 11, 8, 10, 13, 7, 9, 12, 10, 8, 11] * 3
MONDAY = datetime(2024, 1, 1)


def daily(counts):
    return FailureCounts(np.arange(1, len(counts) + 1), counts, unit="days", origin=MONDAY)


def at_most(summary, rate):
    return summary.value <= rate + 3 * summary.error


def test_on_a_long_steady_record_the_limits_lie_just_outside_poissons():
    chart, (lower, upper) = count_chart(weekly(USUAL)), stats.poisson.ppf([0.00135, 0.99865], 10)
    assert lower - 1 <= chart.lower[-1] <= lower and upper <= chart.upper[-1] <= upper + 3
    assert chart.values.tolist() == USUAL and chart.status == "in_control"


def test_a_later_week_changes_no_earlier_limit():
    sooner, later = count_chart(weekly(USUAL)), count_chart(weekly([*USUAL, 90, 0]))
    assert np.array_equal(sooner.upper, later.upper[:-2])


def test_one_bad_week_does_not_hide_the_next():
    assert count_chart(weekly([*USUAL, 45, 44, 46])).worse == (37, 38, 39)


def test_against_a_baseline_a_lasting_change_goes_on_signalling():
    data = weekly(USUAL[:20] + [40] * 30)
    assert count_chart(data, baseline=20).worse == tuple(range(21, 51))
    assert 50 not in count_chart(data).worse


def test_a_fall_that_goes_on_or_levels_off_after_the_baseline_is_healthy():
    falling = np.round(200 * 0.9 ** np.arange(40))
    for counts in (falling, np.maximum(falling, falling[20])):
        assert not count_chart(weekly(counts), baseline=20).signals


@pytest.mark.parametrize(("days", "points"), [(70, 10), (73, 11), (35, 35)])
def test_weekends_never_signal_and_a_long_record_is_pooled_into_weeks(days, points):
    counts = np.resize([30, 34, 28, 31, 27, 0, 0], days)
    chart = count_chart(daily(counts))
    assert chart.values.size == points and not chart.signals
    counts[-5] += 200
    assert count_chart(daily(counts)).worse == (points if days > 56 else days - 4,)


def test_a_long_interval_is_expected_to_hold_more():
    chart = count_chart(FailureCounts([*range(1, 37), 40], [*USUAL, 41]))
    assert not chart.signals and chart.expected[-1] == pytest.approx(40, rel=0.05)


def test_a_date_as_baseline_means_what_came_before_it():
    times = FailureTimes(np.arange(0.5, 140), unit="days", origin=MONDAY, end=140)
    for day in ("2024-03-04", date(2024, 3, 4)):  # 63 days on
        assert calibrated_chart(times, baseline=day).baseline == 63
        assert count_chart(times, baseline=day).baseline == 9


@pytest.mark.parametrize("counts", [[0] * 9, [0] * 30 + [1], [10**9] * 6, [0, 0, 500, 0, 0, 0]])
def test_extreme_counts_give_limits_in_order(counts):
    chart = count_chart(weekly(counts))
    assert np.all((chart.lower >= 0) & (chart.lower <= chart.upper) & np.isfinite(chart.upper))
    assert chart.worse == ((3,) if 500 in counts else ())


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: count_chart(weekly([3, 4])), "needs 5"),
        (lambda: count_chart(weekly(USUAL), baseline=36), "leave some to judge"),
        (lambda: count_chart(weekly(USUAL), baseline="2024-01-01"), "no dates"),
        (lambda: count_chart(weekly(USUAL), false_alarm=0.9), "0.5 at most"),
        (lambda: change_since(daily(USUAL), "2025-01-01"), "runs from 2024-01-01"),
        (lambda: change_since(weekly(USUAL), 35.5), "no whole interval"),
    ],
)
def test_bad_input_names_its_cure(call, words):
    with pytest.raises(DataError, match=words):
        call()


def test_with_no_scatter_to_judge_the_interval_is_clopper_and_pearsons():
    change, exact = change_since(FailureCounts([3, 4], [30, 20]), 3), stats.binomtest(20, 50)
    odds = [3 * share / (1 - share) for share in exact.proportion_ci()]
    assert (change.ratio, *change) == pytest.approx([2, *odds])
    assert change.p_value == pytest.approx(2 * stats.binom.sf(19, 50, 0.25))


def test_scatter_widens_the_interval_and_the_p_value_agrees_with_it():
    even, erratic = (
        change_since(weekly(c), 8) for c in ([10] * 8 + [20] * 8, [0, 20] * 4 + [0, 40] * 4)
    )
    assert even.ratio == erratic.ratio == 2
    assert (even.verdict, erratic.verdict) == ("worse", "no clear change")
    edge = change_since(weekly([0, 20] * 4 + [0, 40] * 4), 8, confidence_level=1 - erratic.p_value)
    assert edge.low == pytest.approx(1)


def test_five_working_days_are_no_worse_than_the_whole_weeks_before_them():
    change = change_since(daily(np.resize([30, 30, 30, 30, 30, 0, 0], 75)), "2024-03-11")
    assert change.ratio == pytest.approx(1, abs=0.01)


def test_no_failure_on_one_side_leaves_that_end_open():
    assert change_since(weekly([0] * 6 + [3] * 6), 6).high == math.inf
    assert change_since(weekly([3] * 6 + [0] * 6), 6).low == 0
    assert change_since(weekly([0] * 6), 3).p_value == 1


def test_a_fall_before_the_change_is_a_caution_and_before_reveals_the_rise():
    data = weekly([*np.round(100 * 0.85 ** np.arange(20)), 15, 16, 14, 15])
    whole, recent = change_since(data, 20), change_since(data, 20, before="4 weeks")
    assert whole.ratio < 1 and isinstance(whole.notes[0], srel.Caution)
    assert recent.verdict == "worse"


@pytest.mark.slow
@pytest.mark.parametrize("scatter", SCATTERS)
def test_false_alarms_and_intervals_keep_their_rates(scatter):
    alarms = measure(partial(healthy_weeks, "falling", scatter, 40, 10), 30, rng=0)
    assert at_most(alarms["signals"], 0.0027)
    held = measure(partial(one_change, scatter, 20, 10, 10, 2), 500, rng=0)["held"]
    assert held.value + 3 * held.error >= 0.95


@pytest.mark.slow
def test_a_week_at_four_times_the_mean_is_caught_nine_times_in_ten():
    assert measure(partial(one_bad_week, 30), 150, rng=0)["caught"].value >= 0.9


@pytest.mark.slow
def test_real_weekly_records_seldom_signal_worse(reference):
    charts = [count_chart(srel.read(path)) for path in (reference / "weekly").glob("*.csv")]
    assert sum(len(c.worse) for c in charts) <= 0.02 * sum(c.judged for c in charts)


@pytest.mark.parametrize("unit", ["D", "ns"])
def test_a_numpy_date_is_a_date(unit):
    data = srel.load("hadoop")
    given = change_since(data, np.datetime64("2024-03-03", unit))
    assert given.ratio == change_since(data, "2024-03-03").ratio
