import json
from datetime import datetime

import numpy as np
import pytest

import srel
from srel import DataError, FailureCounts, FailureTimes, growth, show
from srel.answers.release import of_comparison
from srel.course import chapter6

SYS1 = srel.load("sys1")
MODELS = ["constant", "exponential", "musa_okumoto", "log_linear"]  # quick, and they disagree
DAYS = np.arange(1, 61)
DATED = FailureCounts(
    DAYS, np.round(8 * np.exp(-DAYS / 25)), unit="days", origin=datetime(2024, 1, 1)
)


def compare(data):
    return growth.compare(data, models=MODELS)


def answer(data, **options):
    return of_comparison(compare(data), runs=19, **options)


@pytest.mark.parametrize(
    ("gap", "verdict", "opening"),
    [
        (None, "no target", "Expect about"),
        (500, "ship", "Ship: with 95% confidence"),
        (2000, "cannot tell", "These data cannot tell yet"),
        (5000, "test longer", "Test about"),
        (500_000, "do not ship", "Do not ship yet"),
    ],
)
def test_the_verdict_follows_the_target(gap, verdict, opening):
    reply = answer(SYS1, target_rate=gap and 1 / gap)
    assert reply.results["verdict"] == verdict and reply.headline.startswith(opening)
    assert "seconds" in reply.headline and "Main caveat" in reply.details[-1]
    assert (reply.results["n"], reply.results["trend"]) == (136, "improving")


def test_a_worsening_process_is_never_told_to_test_a_little_longer():
    reply = answer(FailureTimes(np.sqrt(np.arange(1, 80))), target_rate=2.0)
    assert reply.results["verdict"] == "do not ship"
    assert "more frequent" in reply.warnings[0]


def test_a_dated_record_is_answered_in_dates():
    reply = answer(DATED, target_rate=0.3, horizon=10)
    days = int(reply.headline.split()[2])
    assert days == pytest.approx(reply.results["time_to_target"], abs=1)
    assert f"days longer, to {np.datetime64('2024-03-01') + days}" in reply.headline
    assert "next 10 days of testing, to 2024-03-11" in reply.text.plain


def test_costs_decide_as_their_break_even_rate_does():
    by_cost = answer(SYS1, test_cost=2, field_cost=11_000, fix_cost=1000)
    by_target = answer(SYS1, target_rate=1 / 5000)
    assert "break-even rate of one failure in 5,000 seconds" in by_cost.headline
    assert by_cost.results["cheapest_release"] == pytest.approx(by_target.results["time_to_target"])
    with pytest.raises(DataError, match="both test_cost"):
        answer(SYS1, test_cost=2)


def test_a_fit_from_a_later_point_still_counts_every_fault_found():
    reply = answer(growth.since(DATED, "2024-01-11"), whole=DATED)
    results = reply.results
    assert (results["n"], results["n_fitted"]) == (DATED.n, DATED.counts[10:].sum())
    assert results["faults"] == DATED.n + results["remaining"]
    assert "Only the last 50 days" in reply.text.plain


@pytest.mark.parametrize(
    "data",
    [FailureTimes([], 10), FailureTimes([0, 0, 1, 2, 4, 9, 15], 3000), FailureCounts([5], [7])],
    ids=repr,
)
def test_every_display_copes_with_awkward_data(data):
    comparison = compare(data)
    reply = of_comparison(comparison, target_rate=0.1, runs=19)
    assert (
        "NaN" not in json.dumps(reply.results) and "every figure here is rough" in reply.warnings[0]
    )
    displays = [
        reply.text,
        show.plot(comparison),
        show.plot(comparison, "rates", target_rate=0.1),
        chapter6.targets(comparison),
        chapter6.models(comparison, runs=19),
        chapter6.predictions(comparison),
        chapter6.calibration(data, "constant"),
        chapter6.acceptance(data, 0.1, None),
    ]
    assert not {"nan", "inf"} & set(" ".join(map(repr, displays)).split())


def test_the_table_names_each_model_that_was_not_fitted():
    comparison = growth.compare(FailureTimes([0, 1, 3, 9]), models=["constant", "gamma", "weibull"])
    words = repr(chapter6.models(comparison, runs=19))
    assert "Not fitted: gamma and weibull. Failure 1 is at time zero" in words


def test_the_demonstration_uses_only_the_frozen_part():
    assert "Accept, after 0 failures" in repr(
        chapter6.acceptance(FailureTimes([1, 1, 2, 2, 2], 50), 0.5, "3")
    )
    with pytest.raises(DataError, match="Set target_rate"):
        chapter6.acceptance(SYS1, None, "3")


@pytest.mark.parametrize(
    ("counts", "cure"), [([200, 0, 0, 0, 0, 0], "set fit_from to 1."), ([0] * 9 + [5], "rising")]
)
def test_failures_in_a_single_interval_are_not_judged_by_their_average_rate(counts, cure):
    reply = answer(FailureCounts(np.arange(len(counts)) + 1, counts), target_rate=10)
    assert reply.headline.startswith("These data cannot tell") and cure in reply.details[0]
    assert reply.results["verdict"] == "cannot tell"
    assert reply.results["forecast"] is reply.results["failure_rate_upper_bound"] is None


def test_the_answer_gives_the_demonstrations_verdict():
    reply = answer(FailureTimes([1, 1, 2, 2, 2], 50), target_rate=0.5, frozen_from="3")
    # With no failure, Wald's line is met at log(0.9/0.1) / 0.5.
    assert (
        "after 0 failures in 4.394 time units, the demonstration test accepts" in reply.text.plain
    )
    assert reply.results["demonstration"] == "accept"


def test_a_wait_that_may_be_anything_from_none_to_never_is_not_offered_as_a_plan():
    few = FailureTimes([0.4, 0.6, 1.4, 1.6, 3.5, 8.7, 11.3, 17.5, 25.3, 38.1])
    reply = of_comparison(growth.compare(few), target_rate=0.05, runs=19)
    results = reply.results
    assert results["time_to_target_lower_bound"] == 0 < results["time_to_target"]
    assert results["time_to_target_upper_bound"] == np.inf
    assert results["verdict"] == "cannot tell" and "best guess" in reply.headline
