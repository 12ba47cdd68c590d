"""Moranda's and Littlewood and Verrall's models, against other tools and their own definitions."""

import json
import math

import numpy as np
import pytest
from scipy import optimize, stats

import srel
from srel import FailureTimes, forecasting
from tests.benchmarks.study_forecasting import GAP_MODELS, gaps_of


def test_sys1_is_fitted_as_smerfs_fits_it(reference):
    fits = json.loads((reference / "gap_models" / "fits.json").read_text(encoding="utf-8"))
    theirs = [fit for fit in fits if fit["tool"] == "SMERFS"]
    assert len(theirs) == 3
    for fit in theirs:
        model = forecasting.fit(srel.load("sys1"), fit["model"].removesuffix("_linear"))
        assert model.log_likelihood == pytest.approx(fit["log_likelihood"], abs=1e-6)
        assert model.parameters == pytest.approx({x: fit[x] for x in model.parameters}, rel=1e-4)


def gap_distribution(method, i, parameters):
    if method == "geometric":
        rate, ratio = parameters
        return stats.expon(scale=1 / (rate * ratio ** (i - 1)))
    alpha, beta0, beta1 = parameters
    return stats.lomax(alpha, scale=beta0 + beta1 * i ** (2 if "quadratic" in method else 1))


@pytest.mark.parametrize("method", GAP_MODELS)
def test_the_fit_maximises_the_likelihood_with_a_quiet_end(method):
    gaps = gaps_of(method, np.random.default_rng(0))
    quiet = 3 * gaps.mean()
    model = forecasting.fit(FailureTimes.from_gaps(gaps, gaps.sum() + quiet), method)
    found = np.array(list(model.parameters.values()))

    def cost(factors):
        seen = gap_distribution(method, np.arange(1, 81), found * factors).logpdf(gaps).sum()
        return -seen - gap_distribution(method, 81, found * factors).logsf(quiet)

    assert -cost(1) == pytest.approx(model.log_likelihood)
    assert optimize.minimize(cost, np.ones(found.size), method="Nelder-Mead").fun > cost(1) - 1e-6


@pytest.mark.parametrize("method", GAP_MODELS)
def test_with_well_known_parameters_the_forecast_is_that_of_drawing_every_gap(method):
    random, n = np.random.default_rng(0), 20_000
    truth = {"geometric": (1, 0.9999)}.get(method, (5, 4, 1e-8 if "quad" in method else 1e-4))
    data = FailureTimes.from_gaps(
        gap_distribution(method, np.arange(1, n + 1), truth).rvs(n, random)
    )
    model, horizon = forecasting.fit(data, method), 200 * data.gaps[-1000:].mean()
    future = gap_distribution(method, np.arange(n + 1, n + 401), model.parameters.values())
    counts = (future.rvs((4000, 400), random).cumsum(axis=1) <= horizon).sum(axis=1)
    levels = [0.1, 0.5, 0.9]
    # Rounding, three standard errors of the difference, and what 20,000 gaps leave unknown.
    assert model.quantiles(horizon, levels) == pytest.approx(np.quantile(counts, levels), abs=3.5)


def test_regular_gaps_have_no_finite_alpha():
    model = forecasting.fit(FailureTimes.from_gaps(np.arange(1, 21)), "littlewood_verrall")
    assert math.isinf(model.parameters["alpha"]) and "infinite" in model.notes[0]
    assert model.log_likelihood == pytest.approx(-20 - math.lgamma(21))


@pytest.mark.parametrize("method", GAP_MODELS)
def test_shrinking_gaps_do_not_explode(method):
    model = forecasting.fit(FailureTimes.from_gaps(np.linspace(20, 1, 30)), method)
    assert math.isfinite(model.forecast(1e4).high) and "do not lengthen" in model.notes[0]


def test_a_first_gap_of_zero_that_leaves_no_maximum_is_reported():
    model = forecasting.fit(FailureTimes.from_gaps([0, 0, 1, 3, 2, 5, 4]), "littlewood_verrall")
    assert any("no maximum" in note for note in model.notes)
    assert model.forecast(10).high >= 1
