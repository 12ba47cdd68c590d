import math

import pytest

from srel import DataError, seeding
from tests.seeding.oracle import log_of


@pytest.mark.parametrize("tick", [None, 0.2])
def test_each_point_is_the_estimate_at_that_theta_and_the_interval_spans_them(tick):
    log = seeding.simulate(80, 30, tick=tick, rng=3)
    result = seeding.sensitivity(log, (0.5, 2), points=3, confidence_level=0.9)
    singles = [seeding.estimate(log, theta=theta) for theta in (0.5, 1, 2)]
    lows, highs = zip(*(single.confidence_interval(0.9) for single in singles), strict=True)
    assert result.faults == pytest.approx([single.faults for single in singles])
    assert [*result.low, *result.high] == pytest.approx(lows + highs)
    assert result.interval == pytest.approx((lows[2], highs[0]))


def test_no_theta_bounds_a_log_with_no_seeded_detection():
    result = seeding.sensitivity(log_of("rrr", 5))
    assert result.interval[1] == math.inf
    assert "No seeded fault" in result.notes[0]


@pytest.mark.parametrize(
    ("span", "words"), [((2, 1), "Swap"), ((0, 1), "least theta is 0"), (1, "theta_range is 1")]
)
def test_a_bad_range_is_named(span, words):
    with pytest.raises(DataError, match=words):
        seeding.sensitivity(log_of("rs", 5), span)
