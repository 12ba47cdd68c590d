"""The default method, against simulations with a known truth and against real records."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from srel import Caution, DataError, FailureTimes, Findings, montecarlo, recapture
from tests.recapture import trials


def at_least(share, promised, runs):
    """Whether a measured share is no more than 3 Monte Carlo errors below what was promised."""
    return share >= promised - 3 * math.sqrt(promised * (1 - promised) / runs)


@pytest.mark.parametrize(
    ("spread", "runs"),
    [(1, 30), *(pytest.param(spread, 300, marks=pytest.mark.slow) for spread in (0, 1.5))],
)
def test_intervals_hold_the_truth_as_often_as_they_claim(spread, runs):
    held = montecarlo.measure(
        lambda rng: trials.outcome(trials.review(rng, 200, 10, 0.25, spread), 5), runs
    )
    assert at_least(held["at least"].value, 0.975, runs)
    for claim in ("interval", "one more", "as many again"):
        assert at_least(held[claim].value, 0.95, runs), claim


def test_very_unequal_reviewers_do_not_inflate_the_total_as_they_do_chaos():
    marks = np.random.default_rng(0).random((20_000, 4)) < [0.7, 0.1, 0.1, 0.1]
    low, high = recapture.estimate(Findings(marks)).confidence_interval()
    assert low <= 20_000 <= high
    assert recapture.estimate(Findings(marks), method="chao").confidence_interval().low > 20_000


def test_a_long_campaign_forecasts_what_its_known_chances_imply():
    rng = np.random.default_rng(0)
    chances = rng.beta(0.3, 30, 50_000)  # a shape that the model does not have
    times = rng.binomial(200, chances)
    findings = Findings.from_frequencies(np.bincount(times)[1:], occasions=200)
    due = np.sum(1 - (1 - chances[times == 0]) ** 200)
    low, high = recapture.estimate(findings).forecast(200)
    assert low <= due <= high
    assert high - low < due / 2


def test_faults_found_in_clumps_are_noticed_and_counted_as_fewer():
    marks = trials.review(np.random.default_rng(0), 4000, 41, 0.03, 0.5, clump=8)
    fit = recapture.estimate(Findings(marks))
    assert fit.dispersion == pytest.approx(8, rel=3 * math.sqrt(2 / 40))  # a chi-square's error
    assert any(isinstance(note, Caution) and "uneven" in note for note in fit.notes)
    assert not recapture.estimate(Findings(marks[::8])).notes


def test_the_interval_holds_the_known_total_of_every_set_that_it_was_tuned_on(reference):
    known = [(findings, total) for findings, total in trials.real_sets(reference).values() if total]
    assert len(known) == 8
    for findings, total in known:
        low, high = recapture.estimate(findings).confidence_interval()
        assert low <= total <= high


@pytest.mark.slow
def test_half_of_the_real_reviewers_forecast_the_other_half(reference):
    means = []
    for name in trials.MATRICES:
        marks = trials.matrix(reference, name)
        splits = trials.halves(marks.shape[1], 130)
        means.append(np.mean([trials.foretell(marks, seen) for seen in splits], axis=0))
    held, width, found = np.mean(means, axis=0)
    assert held >= 0.9
    assert width <= found


@pytest.mark.parametrize(
    ("marks", "cause"),
    [
        ([[1], [1], [1]], "only one reviewer"),
        ([[1, 0], [0, 1], [0, 1]], "No fault was found twice"),
        ([[0, 0, 0]], "No fault was found,"),
    ],
)
def test_without_overlap_there_is_no_bound(marks, cause):
    fit = recapture.estimate(Findings(marks))
    assert fit.faults == fit.remaining_faults == fit.confidence_interval().high == math.inf
    (note,) = fit.notes
    assert isinstance(note, Caution)
    assert cause in note
    assert "these data cannot bound" in note


@pytest.mark.parametrize("method", recapture.METHODS)
def test_one_reviewer_gives_no_bound_and_no_forecast_by_any_method(method):
    fit = recapture.estimate(Findings([[1], [1]]), method=method)
    assert tuple(fit.confidence_interval()) == (2, math.inf)
    assert tuple(fit.forecast(1)) == (0, math.inf)


def test_the_order_of_faults_and_reviewers_does_not_matter():
    marks = trials.review(np.random.default_rng(0), 60, 5, 0.3, 1)
    one, other = (recapture.estimate(Findings(each)) for each in (marks, marks[::-1, ::-1]))
    assert one.confidence_interval() == other.confidence_interval()
    assert one.forecast(2).expected == pytest.approx(other.forecast(2).expected)


@given(st.integers(2, 14), st.integers(1, 40), st.floats(0.02, 1), st.integers(0, 99))
def test_any_matrix_gives_ordered_answers(reviewers, faults, chance, seed):
    marks = np.random.default_rng(seed).random((faults, reviewers)) < chance
    fit = recapture.estimate(Findings(marks))
    wide, narrow = fit.confidence_interval(0.99), fit.confidence_interval(0.8)
    assert fit.findings.n <= wide.low <= narrow.low <= fit.faults <= narrow.high <= wide.high
    one, many = fit.forecast(1), fit.forecast(1000)
    assert 0 <= one.expected <= many.expected
    assert one.low <= one.high <= many.high


@pytest.mark.parametrize(("break_even", "worth"), [(8, 0), (7, 1), (5, 2), (0.1, 4)])
def test_reviewers_are_worth_adding_while_each_would_find_enough(break_even, worth):
    # Chao's f₀ is 30, and each reviewer finds a quarter of what is left: 7.5, 5.6, 4.2 and 3.2.
    findings = Findings.from_frequencies([40, 20], occasions=4)
    assert recapture.estimate(findings, method="chao").worth_adding(break_even) == worth


def test_a_forecast_far_ahead_comes_with_a_caution():
    fit = recapture.estimate(Findings.from_frequencies([40, 20], occasions=4))
    assert [isinstance(fit.forecast(more).notes[-1], Caution) for more in (12, 13)] == [False, True]


def test_the_table_is_the_forecast():
    fit = recapture.estimate(Findings.from_frequencies([9, 5, 4, 8, 4], occasions=8))
    table = fit.to_frame().set_index("reviewers")
    assert table.index.tolist() == [1, 2, 3, 4, 6, 8]
    assert tuple(table.loc[4, ["low", "high"]]) == tuple(fit.forecast(4))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda fit: recapture.estimate(fit.findings, method="ace"), "Choose from mixture"),
        (lambda fit: recapture.estimate(FailureTimes([1, 2])), "needs Findings"),
        (lambda fit: fit.forecast(0), "reviewers is 0"),
        (lambda fit: fit.confidence_interval(95), "Write 0.95"),
    ],
)
def test_bad_options_are_refused(call, message):
    with pytest.raises(DataError, match=message):
        call(recapture.estimate(Findings([[1, 1], [1, 0]])))
