import math
import warnings
from datetime import datetime

import numpy as np
import pytest

from srel import FailureTimes, jelinski_moranda, show
from srel.show import jelinski_moranda as shown

HOSTILE = "<script>alert(1)</script> $x_$ {a} `b` 日本語"


@pytest.mark.parametrize(
    ("value", "written"),
    [
        (88682, "88,682"),
        (380110.4, "380,110"),
        (47.35942, "47.36"),
        (9999.7, "10,000"),
        (np.float64(2.0), "2"),
        (-0.012345, "−0.01235"),
        (4.66836e-5, "4.668e-05"),
        (math.inf, "∞"),
    ],
)
def test_numbers_are_written_for_people(value, written):
    assert show.number(value) == written


def test_a_share_is_never_rounded_to_certainty():
    shares = (0, 1e-9, 0.95, 0.99999, 1)
    assert list(map(show.percent, shares)) == ["0%", "under 0.01%", "95%", "over 99.9%", "100%"]


def test_times_and_rates_are_said_in_the_records_unit():
    dated = FailureTimes([1], unit="days", origin=datetime(2024, 2, 5))
    assert (show.moment(25.4, dated), show.duration(1, dated)) == ("2024-03-01", "1 day")
    assert show.rate(0.25, dated) == "one failure in 4 days"
    assert show.rate(3, FailureTimes([1])) == "3 failures per time unit"


def test_users_text_is_escaped_in_every_display():
    answer = show.Answer(HOSTILE, [HOSTILE], [HOSTILE])
    for display in (answer.text, show.table([{HOSTILE: HOSTILE}], caption=HOSTILE)):
        html = display._repr_html_()
        assert "<script" not in html and html.count("&lt;script&gt;") == 3
        assert "mathjax_ignore" in html and repr(display).count(HOSTILE) == 3


def test_users_text_in_a_figure_is_not_parsed_and_raises_no_warning():
    ax = show.figure(HOSTILE, HOSTILE, HOSTILE)
    ax.plot([0, 1], label=HOSTILE)
    with warnings.catch_warnings(action="error"):
        assert show.picture(ax, "A line.").png.startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("gaps", "end", "headline"),
    [
        ([9, 7, 4, 2], None, "Failures are not slowing down"),
        ([1, 2, 2, 3, 2, 3, 3], None, "but at 95% confidence these data put no upper limit"),
        ([1, 1, 1, 1, 10_000], None, "With 95% confidence, no fault remains"),
        ([1, 2, 4, 8], 1e6, "With 95% confidence, no fault remains"),
        ([0, 5], None, "no fault remains"),
    ],
)
def test_the_jelinski_moranda_report_is_true_of_awkward_data(gaps, end, headline):
    data = FailureTimes.from_gaps(gaps, end)
    fit, check = jelinski_moranda.fit(data), jelinski_moranda.check_model(data)
    answer = shown.answer(fit, check)
    assert headline in answer.headline
    assert not any(word in repr(answer.text) for word in ("∞", " inf", " nan"))
    assert all(picture.png for picture in (shown.progress(fit), shown.confidence(fit)))


def test_no_present_rate_is_quoted_while_failures_speed_up_and_no_clean_bill_without_a_caveat():
    def answer(gaps):
        data = FailureTimes.from_gaps(gaps)
        return shown.answer(jelinski_moranda.fit(data), jelinski_moranda.check_model(data))

    faster = answer([100] * 20 + [10] * 20)
    assert "more frequent" in faster.warnings[0] and "at worst" not in faster.text.plain
    assert "equally easy" in answer([1, 1, 1, 1, 10_000]).text.plain
