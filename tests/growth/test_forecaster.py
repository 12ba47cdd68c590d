import math

import numpy as np
import pytest
from scipy import integrate, optimize, stats

import srel
from srel import DataError, FailureCounts, FailureTimes, growth

SYS1, NLR = srel.load("sys1"), srel.load("nlr")
STEADY = FailureTimes(np.arange(1, 41) - 0.4, 40)


@pytest.mark.parametrize("quantity", ["total_faults", "remaining_faults", "failure_rate"])
@pytest.mark.parametrize("model", ["exponential", "weibull"])
def test_at_each_bound_the_profile_deviance_is_the_chi_squared_point(model, quantity):
    fit, t = growth.fit(SYS1, model), SYS1.times

    def deviance(x, bound):
        scale, k = np.exp(x[0]), np.exp(x[1]) if model == "weibull" else 1
        share = -np.expm1(-((t[-1] / scale) ** k))
        logs = np.log(k / t) + k * np.log(t / scale) - (t / scale) ** k
        per_fault = {"total_faults": 1, "remaining_faults": 1 - share}
        a = bound / per_fault.get(quantity, np.exp(logs[-1]))
        return 2 * (fit.log_likelihood - np.sum(np.log(a) + logs) + a * share)

    start = [10.5, -0.4][: fit.n_parameters - 1]
    for bound in fit.confidence_interval(quantity, confidence_level=0.9):
        least = optimize.minimize(deviance, start, args=bound, method="Nelder-Mead").fun
        assert least == pytest.approx(stats.chi2.ppf(0.9, 1), rel=0.006)


@pytest.mark.parametrize(("model", "limit"), [("exponential", "constant"), ("gamma", "power_law")])
def test_the_upper_bound_is_infinite_just_when_an_endless_limit_is_plausible(model, limit):
    fit = growth.fit(NLR, model)
    lead = fit.log_likelihood - growth.fit(NLR, limit).log_likelihood
    level = stats.chi2.cdf(2 * lead, 1)
    assert fit.confidence_interval(confidence_level=level - 0.001).high < math.inf
    beyond = fit.confidence_interval(confidence_level=level + 0.001)
    assert beyond.high == math.inf and "no upper bound" in beyond.notes[0]


def test_a_fit_at_its_limit_still_has_a_lower_bound_and_an_endless_model_has_none():
    low, high = growth.fit(STEADY, "exponential").confidence_interval("remaining_faults")
    assert 0 < low < high == math.inf
    assert tuple(growth.fit(SYS1, "power_law").confidence_interval()) == (math.inf, math.inf)


@pytest.mark.parametrize("horizon", [4, 40, 4000])
def test_a_constant_rate_forecast_is_negative_binomial_and_cannot_be_shortened(horizon):
    forecast = growth.fit(STEADY, "constant").forecast(horizon)
    law, (low, high) = stats.nbinom(40.5, 40 / (40 + horizon)), forecast
    assert forecast.expected == pytest.approx(horizon)
    assert law.ppf(0.025) <= low and high <= law.ppf(0.975)
    assert law.cdf(high) - law.cdf(low - 1) >= 0.95 > law.cdf(high - 1) - law.cdf(low)


def test_a_forecast_is_wider_than_the_plug_in_interval_and_grows_with_the_level():
    fit = growth.fit(NLR, "exponential")
    narrow, wide = (fit.forecast(4e5, confidence_level=level) for level in (0.8, 0.95))
    assert wide.expected == pytest.approx(fit.mean(NLR.end + 4e5) - 40)
    assert wide.low <= narrow.low < narrow.expected < narrow.high < wide.high
    assert wide.high > stats.poisson.ppf(0.975, wide.expected) + 2
    assert "further ahead" in wide.notes[0]


def test_an_exploding_rate_has_no_upper_bound():
    forecast = growth.fit(FailureTimes([5, 8, 9, 9.5, 10]), "log_linear").forecast(1e4)
    assert forecast.expected == forecast.high == math.inf and "explodes" in forecast.notes[0]


def test_reliability_and_mttf_follow_their_formulas():
    fit = growth.fit(SYS1, "exponential")
    a, b = fit.parameters.values()
    rate = a * b * math.exp(-b * SYS1.end)
    assert (fit.failure_rate, fit.mttf) == pytest.approx((rate, 1 / rate))
    assert fit.reliability(5000, frozen=True).estimate == pytest.approx(math.exp(-5000 * rate))
    growing = fit.reliability(5000)
    assert growing.estimate == pytest.approx(math.exp(rate / b * math.expm1(-5000 * b)))
    assert growing.low < growing.estimate < growing.high
    low, high = fit.confidence_interval("failure_rate")
    assert tuple(fit.confidence_interval("mttf")) == (1 / high, 1 / low)
    assert fit.forecast(1e-12).expected == pytest.approx(1e-12 * rate, rel=1e-9, abs=0)


def test_the_time_to_a_target_solves_the_rate_equation():
    exponential, logarithmic = (growth.fit(SYS1, name) for name in ("exponential", "musa_okumoto"))
    a, b = exponential.parameters.values()
    wait = exponential.time_to_target(1e-5)
    assert wait.estimate == pytest.approx(math.log(a * b / 1e-5) / b - SYS1.end)
    assert 0 < wait.low < wait.estimate < wait.high < math.inf
    a, b = logarithmic.parameters.values()
    assert logarithmic.time_to_target(1e-9).estimate == pytest.approx(a / 1e-9 - 1 / b - SYS1.end)
    assert tuple(exponential.time_to_target(0.01)) == (0, 0)


def test_a_target_below_a_steady_rate_is_not_reachable():
    wait = growth.fit(STEADY, "exponential").time_to_target(0.1)
    assert wait.estimate == wait.high == math.inf and "Not reachable" in wait.notes[0]
    assert 0 < wait.low < math.inf  # the data still allow some growth


HUMP = FailureTimes(stats.norm(10, 3).ppf(np.linspace(0.002, 0.1, 60)))


@pytest.mark.parametrize(
    ("data", "model", "test_cost"),
    [
        (SYS1, "weibull", 0.01),
        (SYS1, "musa_okumoto", 0.03),
        (SYS1, "exponential", 1.0),  # too dear already
        (HUMP, "truncated_normal", 5000),  # too dear now, but the rate is rising
        (HUMP, "truncated_normal", 9000),
    ],
)
def test_the_cheapest_release_is_the_least_of_the_cost_curve(data, model, test_cost):
    fit, waits = growth.fit(data, model), np.linspace(0, 8 * data.end, 8001)
    found = integrate.cumulative_trapezoid(fit.intensity(data.end + waits), waits, initial=0)
    cheapest = waits[np.argmin(test_cost * waits + (20 - 120) * found)]
    release = fit.cheapest_release(test_cost=test_cost, field_cost=120, fix_cost=20)
    assert release.estimate == pytest.approx(cheapest, abs=waits[1])


def test_testing_never_pays_if_the_field_is_as_cheap():
    fit = growth.fit(SYS1, "exponential")
    assert fit.cheapest_release(test_cost=1, field_cost=5, fix_cost=5).high == 0


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda fit: fit.forecast(0), "horizon"),
        (lambda fit: fit.forecast(math.inf), "horizon"),
        (lambda fit: fit.forecast(1, confidence_level=95), "0.95 for 95%"),
        (lambda fit: fit.forecast(1, confidence_level=1 - 1e-9), "or less"),
        (lambda fit: fit.confidence_interval("faults"), "Choose from"),
        (lambda fit: fit.reliability(-1), "mission"),
        (lambda fit: fit.time_to_target(0), "target_rate"),
        (lambda fit: fit.cheapest_release(test_cost=1, field_cost=9, fix_cost=-1), "fix_cost"),
        (lambda fit: fit.rise(2, 1), "earlier time first"),
    ],
)
def test_a_bad_question_is_refused(ask, words):
    with pytest.raises(DataError, match=words):
        ask(growth.fit(FailureCounts([1, 2, 3], [5, 3, 1]), "exponential"))
