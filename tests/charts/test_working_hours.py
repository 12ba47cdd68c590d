"""Dated records that keep office hours."""

from datetime import datetime
from functools import partial

import numpy as np
import pytest

from srel import FailureTimes
from srel.charts import calibrated_chart
from srel.course.chapter5 import healthy, with_burst
from srel.montecarlo import measure
from tests.charts.trials import office_chart, office_hours

STEADY = healthy(200, shape=None)


def test_nights_and_weekends_raise_no_alarm_and_a_burst_still_does():
    rates = measure(partial(office_chart, 100, 4), 40)
    assert rates["signals"].value < 0.0027 + 4 * np.sqrt(0.0027 / (40 * 25))
    assert rates["by the calendar"].value > 0.1 and rates["caught"].value > 0.9


def test_signals_keep_their_calendar_times():
    dated = office_hours(with_burst(STEADY, first=101), 8)
    chart = calibrated_chart(dated)
    assert chart.working_hours and chart.worse and "nights and weekends" in " ".join(chart.notes)
    assert np.array_equal(chart.times, dated.times[3::4])
    for signal in chart.details:
        assert signal.end == dated.times[signal.last_failure - 1]


def test_a_baseline_sets_the_working_hours_alone():
    dated = office_hours(STEADY, 8)
    nights = np.append(dated.times[:160], np.ceil(dated.times[159]) + np.arange(40) / 4)
    other = FailureTimes(nights, unit="days", origin=dated.origin)
    first, second = (calibrated_chart(data, baseline=100).values for data in (dated, other))
    assert first[:40] == pytest.approx(second[:40])


@pytest.mark.parametrize("data", [STEADY, with_burst(STEADY, first=50, gaps=60, factor=1000)])
def test_a_record_with_no_rhythm_is_charted_by_the_calendar_even_with_a_burst(data):
    chart = calibrated_chart(FailureTimes(data.times, origin=datetime(2024, 1, 1, 9)))
    assert not chart.working_hours
    assert np.array_equal(chart.values, calibrated_chart(FailureTimes(data.times)).values)
