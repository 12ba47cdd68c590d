import math
import pickle

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, special, stats

import srel
from srel import DataError, FailureCounts, FailureTimes, growth
from tests.growth import reference_data
from tests.growth.processes import SHAPES, poisson_times, record

SYS1 = srel.load("sys1")
every_model = pytest.mark.parametrize("model", growth.MODELS)

LAWS = {
    "Gumbel-min": lambda z: -mpmath.expm1(-mpmath.exp(z)),
    "normal": mpmath.ncdf,
    "logistic": lambda z: 1 / (1 + mpmath.exp(-z)),
    "Gumbel-max": lambda z: mpmath.exp(-mpmath.exp(-z)),
}


def in_log_time(law):
    return lambda t, a, mu, sigma: a * LAWS[law]((mpmath.log(t) - mu) / sigma)


def truncated(law):
    def mean(t, a, mu, sigma):
        at_zero = LAWS[law](-mu / sigma)
        return a * (LAWS[law]((t - mu) / sigma) - at_zero) / (1 - at_zero)

    return mean


# The formulas as documented, in as many digits as are asked for.
FORMULAS = {
    "constant": lambda t, a: a * t,
    "exponential": lambda t, a, b: a * (1 - mpmath.exp(-b * t)),
    "musa_okumoto": lambda t, a, b: a * mpmath.log(1 + b * t),
    "power_law": lambda t, a, b: a * t**b,
    "log_linear": lambda t, a, b: a * (mpmath.exp(b * t) - 1) / b,
    "delayed_s": lambda t, a, b: a * (1 - (1 + b * t) * mpmath.exp(-b * t)),
    "rayleigh": lambda t, a, b: a * (1 - mpmath.exp(-((b * t) ** 2))),
    "gamma": lambda t, a, k, b: a * mpmath.gammainc(k, 0, b * t, regularized=True),
    "pareto": lambda t, a, k, s: a * (1 - (s / (s + t)) ** k),
    "weibull": in_log_time("Gumbel-min"),
    "lognormal": in_log_time("normal"),
    "loglogistic": in_log_time("logistic"),
    "frechet": in_log_time("Gumbel-max"),
    "truncated_gumbel_min": truncated("Gumbel-min"),
    "truncated_normal": truncated("normal"),
    "inflection_s": truncated("logistic"),
    "gompertz": truncated("Gumbel-max"),
}


def typical(model, size=200):
    """Times at evenly spaced quantiles of the family's own shape, so that no limit is reached."""
    grid = np.linspace(0, 1, 20_001) ** 3
    shares = SHAPES[model](grid) / SHAPES[model](1.0)
    return FailureTimes(50 * np.interp((np.arange(size) + 0.5) / size, shares, grid), 50)


def test_every_reference_fit_is_reached_with_its_limit_and_total(reference):
    comparisons = {k: growth.compare(v) for k, v in reference_data.records(reference).items()}
    rows = reference_data.fits(reference)
    assert len(rows) == 495
    for row in rows:
        fit = comparisons[row["dataset"]][row["model"]]
        assert fit.log_likelihood == pytest.approx(float(row["log_likelihood"]), abs=1e-5), row
        assert (fit.at_limit or "") == row["at_limit"], row
        if row["total_faults"]:
            assert fit.total_faults == pytest.approx(float(row["total_faults"]), rel=2e-3), row


@pytest.mark.parametrize(
    ("model", "value"), [("delayed_s", -1035.731240), ("rayleigh", -1082.566968)]
)
def test_it_agrees_with_surpyval_on_sys1(model, value):
    fit = growth.fit(FailureTimes(SYS1.times, 91_208), model)
    assert fit.log_likelihood == pytest.approx(value, abs=1e-6)


@every_model
def test_the_parameters_put_into_the_documented_formula_give_the_curve(model):
    fit = growth.fit(typical(model), model)
    assert fit.at_limit is None
    with mpmath.workdps(120):
        parameters = {name: mpmath.mpf(value) for name, value in fit.parameters.items()}

        def mean(t):
            return FORMULAS[model](mpmath.mpf(t), **parameters)

        for t in (0.01, 7, 50, 150):
            rate = (mean(t + mpmath.mpf(1e-20)) - mean(t)) * 1e20
            assert fit.mean(t) == pytest.approx(float(mean(t)), rel=1e-8, abs=0)
            assert fit.intensity(t) == pytest.approx(float(rate), rel=1e-8, abs=0)
            assert fit.rise(t, t + 1) == pytest.approx(float(mean(t + 1) - mean(t)), 1e-8, 0)
    assert fit.mean(0) == 0 and fit.mean(50) == pytest.approx(200)
    assert not np.isnan(fit.intensity([0, math.inf])).any()


@every_model
def test_the_log_likelihood_is_that_of_a_poisson_process(model):
    times = typical(model, 40)
    fit = growth.fit(times, model)
    assert fit.log_likelihood == pytest.approx(np.log(fit.intensity(times.times)).sum() - 40)
    assert fit.aic == pytest.approx(2 * len(fit.parameters) - 2 * fit.log_likelihood)
    assert fit.bic == pytest.approx(math.log(40) * len(fit.parameters) - 2 * fit.log_likelihood)
    edges = np.array([0, 1, 4, 9, 10, 25, 42, 50])
    counts = FailureCounts(edges[1:], np.histogram(times.times, edges)[0])
    fit = growth.fit(counts, model)
    by_hand = stats.poisson.logpmf(counts.counts, np.diff(fit.mean(edges))).sum()
    assert fit.log_likelihood == pytest.approx(by_hand)


@pytest.mark.parametrize("unit", [1e-9, 1 / 3600, 1e12])
def test_the_unit_of_time_changes_nothing(unit):
    scaled = growth.compare(FailureTimes(SYS1.times * unit))
    for ours, theirs in zip(growth.compare(SYS1), scaled, strict=True):
        assert (ours.model, ours.at_limit) == (theirs.model, theirs.at_limit)
        shifted = theirs.log_likelihood + SYS1.n * math.log(unit)
        assert ours.log_likelihood == pytest.approx(shifted, abs=1e-8)
        assert ours.mean(2e5) == pytest.approx(theirs.mean(2e5 * unit), rel=1e-7)


@given(st.lists(st.integers(1, 999), min_size=2, max_size=12, unique=True))
def test_the_exponential_has_a_maximum_only_if_failures_come_early(times):
    fit = growth.fit(FailureTimes(sorted(times), 1000), "exponential")
    if np.mean(times) >= 500:
        assert fit.at_limit == "constant" and fit.total_faults == math.inf
    elif np.mean(times) < 499:
        root = optimize.brentq(
            lambda x: 1 / x - np.exp(-x) / -np.expm1(-x) - np.mean(times) / 1000, 1e-3, 1e4
        )
        assert fit.parameters["b"] == pytest.approx(root / 1000, rel=1e-5)


@pytest.mark.parametrize(
    ("model", "limit"),
    [
        ("exponential", "constant"),
        ("musa_okumoto", "constant"),
        ("pareto", "constant"),
        ("rayleigh", "quadratic"),
        ("delayed_s", "quadratic"),
        ("weibull", "power_law"),
        ("gamma", "power_law"),
        ("gompertz", "log_linear"),
        ("truncated_normal", "log_linear"),
    ],
)
def test_a_fit_that_runs_off_says_so_and_forecasts_as_its_limit(model, limit):
    exploding = FailureTimes(np.cumsum(1 / np.arange(2, 62) ** 1.5))
    fit, simpler = growth.fit(exploding, model), growth.fit(exploding, limit)
    assert fit.at_limit == limit and limit in fit.notes[0] and limit in repr(fit)
    assert (fit.parameters, fit.total_faults) == (simpler.parameters, math.inf)
    assert fit.forecast(0.1) == simpler.forecast(0.1)
    assert "whole_family" in fit.forecast(0.1).notes[-1]
    assert fit.forecast(0.1, whole_family=True).expected == simpler.forecast(0.1).expected
    assert fit.aic > simpler.aic


@pytest.mark.parametrize("intervals", [None, 3000])
def test_condensing_a_long_record_costs_no_accuracy(intervals):
    data = record(poisson_times(SHAPES["weibull"], 5000, np.random.default_rng(0)), intervals)

    def negative(x):
        k, scale = np.exp(x)
        share = -np.expm1(-((1 / scale) ** k))
        if intervals is None:
            terms = stats.weibull_min.logpdf(data.times, k, scale=scale)
            return -np.sum(terms + np.log(data.n / share)) + data.n
        cells = np.diff(stats.weibull_min.cdf(data.ends, k, scale=scale), prepend=0)
        return -stats.poisson.logpmf(data.counts, data.n * cells / share).sum()

    best = optimize.minimize(negative, [0.3, -0.5], method="Nelder-Mead", tol=1e-8)
    assert growth.fit(data, "weibull").log_likelihood == pytest.approx(-best.fun, abs=1e-6)


@pytest.mark.parametrize("spread", [0.002, 4.0])
def test_a_long_quiet_end_leaves_the_plain_lognormal_estimate(spread):
    logs = np.sort(np.random.default_rng(1).normal(3, spread, 40))
    fit = growth.fit(FailureTimes(np.exp(logs), math.exp(3 + 12 * spread) * 1e3), "lognormal")
    assert fit.parameters == pytest.approx({"a": 40, "mu": logs.mean(), "sigma": logs.std()}, 1e-5)


def test_a_count_far_in_the_tail_keeps_a_finite_likelihood():
    data = FailureCounts([1, 2, 3, 999, 1000], [9000, 900, 90, 0, 1])
    comparison = growth.compare(data)
    b = comparison["exponential"].parameters["b"]
    assert b * 999 > 745  # e^−bt underflows
    logs = math.log(data.n) - b * np.array([0, 1, 2, 999]) + math.log(-math.expm1(-b))
    seen = data.counts[data.counts > 0]
    by_hand = seen @ logs - special.gammaln(seen + 1).sum() - data.n
    assert comparison["exponential"].log_likelihood == pytest.approx(by_hand)
    assert comparison["gamma"].log_likelihood >= by_hand


@pytest.mark.parametrize(
    ("data", "model", "words"),
    [
        (FailureTimes([0, 1, 3, 8]), "weibull", "time zero"),
        (FailureTimes([0, 1, 3, 8]), "delayed_s", "time zero"),
        (FailureTimes([1, 3], 9), "gamma", "Too few"),
        (FailureTimes([2, 2, 2], 9), "power_law", "different times"),
        (FailureCounts([1, 2, 3], [9, 0, 0]), "exponential", "2 or more intervals"),
        (FailureTimes([0, 0]), "constant", "ends at time 0"),
        (SYS1, "goel", "Choose from constant"),
        (SYS1, ["exponential"], "No growth model"),
        ([1, 2, 3], "exponential", "not a list"),
    ],
)
def test_what_cannot_be_fitted_is_refused_with_the_reason(data, model, words):
    with pytest.raises(DataError, match=words):
        growth.fit(data, model)


@pytest.mark.parametrize("t", [-1, [1, math.nan], "soon", np.timedelta64(3, "D")])
def test_a_time_that_is_no_time_is_refused(t):
    with pytest.raises(DataError, match="0 or more"):
        growth.fit(SYS1, "exponential").mean(t)


def test_a_clean_test_has_a_rate_of_zero_and_a_bound():
    fit = growth.fit(FailureTimes([], 10), "constant")
    assert (fit.log_likelihood, fit.failure_rate, fit.mttf) == (0, 0, math.inf)
    assert fit.confidence_interval("failure_rate").high == pytest.approx(
        stats.chi2.ppf(0.95, 1) / 20
    )


def test_a_fit_survives_pickling():
    fit = growth.fit(SYS1, "pareto")
    assert pickle.loads(pickle.dumps(fit)).forecast(1e4) == fit.forecast(1e4)


def test_a_new_model_needs_only_its_rate_and_its_integral():
    square_root = growth.Model(
        "square_root",
        "a·(sqrt(1 + b·t) − 1)",
        ("nonnegative",),
        lambda s, b: -np.log1p(b * s) / 2,
        lambda low, high, b: np.log(
            2 * (high - low) / (np.sqrt(1 + b * high) + np.sqrt(1 + b * low))
        ),
        lambda curve, b: {"a": 2 * curve.size / b, "b": b / curve.unit},
        limits=["constant"],
    )
    data = srel.load("nlr")
    fit = growth.compare(data, models=["exponential", square_root])["square_root"]

    def negative(log_b):
        b = math.exp(log_b)
        a = data.n / (math.sqrt(1 + b * data.end) - 1)
        return data.n - np.log(a * b / 2 / np.sqrt(1 + b * data.times)).sum()

    best = optimize.minimize_scalar(negative, bounds=(-15, 0))
    assert fit.log_likelihood == pytest.approx(-best.fun, abs=1e-8)
    assert fit.total_faults == math.inf  # although its formula is ∞/∞ there
    assert growth.fit(FailureTimes([5, 8, 9, 10]), square_root).at_limit == "constant"
