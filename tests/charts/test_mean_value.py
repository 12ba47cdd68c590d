import math

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import srel
from srel import DataError, FailureCounts, FailureTimes
from srel.charts import mean_value_chart
from srel.datasets import table

SYS1 = srel.load("sys1")
PRINTED = {row["order"]: row for row in table("krishna_table4.csv")}


def paper_log_likelihood(b, times, order, shape=2):
    """Section 3.1 as it is printed, in high precision, with a at its best value."""
    n, rises = len(times), [(b * mpmath.mpf(t)) ** shape for t in times]
    a_to_r = n / (-mpmath.expm1(-rises[-1])) ** order
    return -n + sum(
        mpmath.log(a_to_r * order * shape * x / t * (-mpmath.expm1(-x)) ** (order - 1)) - x
        for x, t in zip(rises, times, strict=True)
    )


@pytest.mark.parametrize(("order", "file", "digits"), [(4, "table2", 6), (5, "table3", 7)])
def test_the_printed_b_gives_the_printed_tables_and_signals(order, file, digits):
    printed, rows = PRINTED[order], table(f"krishna_{file}.csv")
    chart = mean_value_chart(SYS1, order=order, b=printed["b"])
    assert chart.times.tolist() == [row["time"] for row in rows]
    # The authors rounded a to six decimals before they worked out m(t) and the limits.
    means = chart.means / chart.a * printed["a"]
    assert means.round(6).tolist() == [row["mean"] for row in rows]
    assert chart.values.round(digits).tolist() == [row["difference"] for row in rows[:-1]]
    assert round(chart.a, 6) == printed["a"]
    for name in ("lower", "center", "upper"):
        assert round(getattr(chart, name) / chart.a * printed["a"], 6) == printed[name]
    assert chart.signals == tuple(map(int, printed["signals"].split()))


@pytest.mark.parametrize(("order", "shape"), [(4, 2), (5, 2), (1, 2), (7, 0.7), (2, 1), (60, 3)])
def test_b_is_the_root_of_the_likelihoods_slope_in_high_precision(order, shape):
    chart = mean_value_chart(SYS1, order=order, shape=shape)
    times = chart.times.tolist()
    with mpmath.workdps(40):
        heights = [
            paper_log_likelihood(chart.b * (1 + mpmath.mpf(step)), times, order, shape)
            for step in (-1e-9, 0, 1e-9)
        ]
    assert heights[0] < heights[1] > heights[2]
    assert chart.log_likelihood == pytest.approx(float(heights[1]), abs=1e-9)


def test_the_true_maximum_drops_one_signal_at_order_five():
    four, five = mean_value_chart(SYS1), mean_value_chart(SYS1, order=5)
    assert (four.b, five.b) == pytest.approx((4.66836e-5, 5.06558e-5), rel=2e-6)
    assert four.signals == (1, 2, 3, 25, 28, 29, 30, 31, 32, 33)
    assert five.signals == (1, 22, 23, 24, 25, 26)


@pytest.mark.parametrize("unit", [1e-200, 1 / 3600, 1e9, 1e200])
def test_the_chart_is_the_same_in_any_unit_of_time(unit):
    chart, scaled = mean_value_chart(SYS1), mean_value_chart(FailureTimes(SYS1.times * unit))
    assert scaled.b * unit == pytest.approx(chart.b, rel=1e-11)
    assert scaled.values == pytest.approx(chart.values, rel=1e-9)


@given(
    powers=st.lists(st.floats(-8, 8), min_size=8, max_size=30),
    order=st.integers(1, 4),
    shape=st.sampled_from([0.3, 1, 2, 6]),
)
def test_no_other_b_beats_the_estimate_on_wild_data(powers, order, shape):
    data = FailureTimes.from_gaps(10.0 ** np.array(powers))
    chart = mean_value_chart(data, order=order, shape=shape)
    for b in np.geomspace(1e-3, 1e3, 13) * (chart.b or 1 / data.end):
        rival = mean_value_chart(data, order=order, shape=shape, b=b)
        assert rival.log_likelihood <= chart.log_likelihood + 1e-8


def test_failures_that_speed_up_have_no_maximum_and_no_signals():
    chart = mean_value_chart(FailureTimes(np.arange(1, 41) ** 0.05))
    assert (chart.b, chart.a, chart.lower, chart.signals) == (0, math.inf, math.inf, ())
    assert np.isfinite(chart.values).all()
    assert any("No maximum" in note for note in chart.notes)


def test_a_maximum_just_inside_the_edge_is_found():
    # Two groups of two: the edge is where the mean of (t/tₙ)² is 2/3, so at t₁² = 1/3.
    inside, outside = (
        mean_value_chart(FailureTimes([0.1, math.sqrt(1 / 3 + step), 0.9, 1]), order=2)
        for step in (-1e-9, 1e-9)
    )
    # There the score is 1.5e-9 − θ·(4 − 10/9)/12, to first order.
    assert inside.b**2 == pytest.approx(1.5e-9 * 12 / (4 - 10 / 9), rel=1e-5)
    assert outside.b == 0


def test_a_first_group_at_time_zero_still_has_an_estimate():
    at_zero, near_zero = (
        mean_value_chart(FailureTimes([first, 1, 2, 3, 9]), order=1) for first in (0, 1e-9)
    )
    assert at_zero.b == pytest.approx(near_zero.b)


def test_failures_left_over_and_testing_left_out_are_reported():
    notes = " ".join(mean_value_chart(FailureTimes(SYS1.times, end=91208), order=5).notes)
    assert "1 failure left over (failure 136)" in notes
    assert "after the last failure" in notes


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (SYS1, {"order": 0}, "order is 0"),
        (SYS1, {"order": 2.5}, "order is 2.5"),
        (SYS1, {"order": True}, "order is True"),
        (SYS1, {"order": 69}, "lower order to 68"),
        (SYS1, {"b": -1}, "b is -1"),
        (SYS1, {"b": 1e300}, "out of all proportion"),
        (SYS1, {"shape": 0}, "shape is 0"),
        (SYS1, {"false_alarm": 0.9973}, "write 0.0027"),
        (FailureTimes([], end=5), {}, "Too few groups"),
        (FailureTimes([0] * 8), {}, "all at time 0"),
        (FailureCounts([1, 2], [9, 9]), {}, "counts per interval"),
    ],
)
def test_bad_input_is_refused_with_its_cause(data, options, message):
    with pytest.raises(DataError, match=message):
        mean_value_chart(data, **options)
