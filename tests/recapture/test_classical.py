"""The closed formulas, against the ecologists' tools and against exact sums."""

import csv
import itertools
import math

import numpy as np
import pytest
from scipy.stats import hypergeom

from srel import DataError, Findings, montecarlo, recapture
from srel.recapture import classical
from tests.recapture import trials


def rows(reference, name):
    return list(csv.DictReader((reference / "recapture" / name).read_text().splitlines()))


def pair(first, second, both):
    marks = [[1, 1]] * both + [[1, 0]] * (first - both) + [[0, 1]] * (second - both)
    return Findings(marks)


@pytest.mark.parametrize(
    ("method", "name"), [("chao", "Chao2 (Chao, 1987)"), ("jackknife", "1st order jackknife")]
)
def test_estimate_error_and_interval_agree_with_spader(reference, method, name):
    sets = trials.real_sets(reference)
    peers = [row for row in rows(reference, "peer_estimates.csv") if row["estimator"] == name]
    assert len(peers) == 11
    for peer in peers:
        fit = recapture.estimate(sets[peer["data"]][0], method=method)
        expected = [float(peer[key]) for key in ("estimate", "standard_error", "low", "high")]
        ours = [fit.faults, fit.standard_error, *fit.confidence_interval()]
        assert ours == pytest.approx(expected, abs=5.1e-4), peer["data"]  # it prints 3 decimals


def test_chapman_agrees_with_the_reference_on_the_first_two_reviewers(reference):
    for peer in rows(reference, "two_reviewers.csv"):
        findings = Findings(trials.matrix(reference, peer["data"])[:, :2])
        fit = recapture.estimate(findings, method="chapman")
        expected = float(peer["estimate"]), float(peer["standard_error"])
        assert (fit.faults, fit.standard_error) == pytest.approx(expected)


def test_fewer_and_more_reviewers_agree_with_inext(reference):
    sets = trials.real_sets(reference)
    fits = {
        name: recapture.estimate(findings, method="chao") for name, (findings, _) in sets.items()
    }
    for peer in rows(reference, "inext_curves.csv"):
        if peer["datatype"] == "incidence_freq":
            fit, size = fits[peer["data"]], int(peer["size"])
            if (more := size - fit.findings.occasions) > 0:
                found = fit.findings.n + fit.forecast(more).expected
            else:
                found = recapture.accumulation(fit.findings)[size - 1]
            assert found == pytest.approx(float(peer["expected_found"]))
            if not more:
                assert fit.chance_new == pytest.approx(1 - float(peer["coverage"]))


def test_chapman_is_exactly_unbiased_when_the_two_lists_must_overlap():
    faults, first, second = 20, 12, 9
    mean = sum(
        hypergeom.pmf(both, faults, first, second)
        * recapture.estimate(pair(first, second, both), method="chapman").faults
        for both in range(1, 10)
    )
    assert mean == pytest.approx(faults)


def test_the_curve_and_the_jackknife_equal_their_definitions_by_brute_force():
    marks = np.random.default_rng(0).random((25, 6)) < 0.3
    by_size = [
        np.mean(
            [marks[:, team].any(axis=1).sum() for team in itertools.combinations(range(6), size)]
        )
        for size in range(1, 7)
    ]
    assert recapture.accumulation(Findings(marks)) == pytest.approx(by_size)
    fit = recapture.estimate(Findings(marks), method="jackknife")
    assert fit.faults == pytest.approx(6 * by_size[5] - 5 * by_size[4])


def test_the_chance_of_a_new_finding_is_that_of_the_faults_truly_unfound():
    def error(rng):
        chances = rng.beta(0.5, 100, 2000)
        times = rng.binomial(200, chances)
        findings = Findings.from_frequencies(np.bincount(times)[1:], occasions=200)
        said = recapture.estimate(findings).chance_new
        return {"error": said - chances[times == 0].sum() / chances.sum()}

    assert montecarlo.measure(error, 200)["error"].agrees_with(0)


def test_the_bound_behind_at_least_is_chapmans_estimate_for_two_reviewers():
    assert classical.least_unseen(pair(15, 12, 7)).faults == 16 * 13 / 8 - 1 - 20


def test_a_formula_that_leaves_nothing_unseen_says_that_this_proves_nothing():
    fit = recapture.estimate(pair(5, 6, 5), method="chapman")
    assert tuple(fit.confidence_interval()) == (6, 6)
    assert any("no proof" in note for note in fit.notes)


def test_without_overlap_a_formula_keeps_its_value_and_loses_its_upper_limit():
    fit = recapture.estimate(pair(3, 4, 0), method="chapman")
    assert (fit.faults, fit.confidence_interval().high) == (4 * 5 - 1, math.inf)


@pytest.mark.parametrize(
    "findings", [Findings([[1, 1, 0]]), Findings.from_frequencies([3, 2], occasions=2)]
)
def test_chapman_refuses_all_but_two_known_reviewers(findings):
    with pytest.raises(DataError, match="exactly 2 reviewers"):
        recapture.estimate(findings, method="chapman")
