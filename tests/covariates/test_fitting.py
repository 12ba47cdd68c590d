"""The fit: its maximum, its limits, its effects, and what it refuses."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, special, stats

import srel
from srel import covariates
from tests.covariates.experiments import Project
from tests.covariates.records import means, real, record

NAMES = dict(zip(["GM", "NB2", "DW2", "DW3"], covariates.HAZARDS, strict=True))
COUNTS = [8, 19, 9, 17, 2, 6, 5, 1, 3, 2]
HOURS = np.array([10.0, 30, 20, 40, 10, 30, 40, 20, 35, 25])
every_hazard = pytest.mark.parametrize("hazard", covariates.HAZARDS)


def simulated(hazard="geometric"):
    return Project(hazard, faults=600).draw(np.random.default_rng(0))[0]


def by_the_formula(fit, columns):
    omega, *parameters = fit.parameters.values()
    score = sum(beta * columns[name] for name, beta in fit.coefficients.items())
    return means(fit.hazard, omega, parameters, score)


def says(result, *words):
    return any(all(word in note for word in words) for note in result.notes)


def test_all_64_reference_maxima_are_reached(reference):
    table = pd.read_csv(reference / "covariates" / "product_form_fits.csv")
    records = {name: real(reference, name) for name in ("ds1", "ds2")}
    assert len(table) == 64
    for row in table.to_dict("records"):
        use = list(row["covariates"].replace("none", ""))
        fit = covariates.fit(records[row["data"]], use=use, hazard=NAMES[row["hazard"]])
        assert fit.log_likelihood == pytest.approx(row["log_likelihood"], abs=1e-6)
        found = fit.parameters | {f"beta_{name}": x for name, x in fit.coefficients.items()}
        assert found == pytest.approx({name: row[name] for name in found}, rel=1e-3, abs=1e-5)
        assert fit.total_faults > fit.data.n and fit.at_limit is None


@every_hazard
def test_the_parameters_give_the_likelihood_and_the_forecast_by_the_product_form(hazard):
    data, plan = simulated(hazard), {"E": [1, 5], "F": [30, 4], "C": [2, 2]}
    fit = covariates.fit(data, hazard=hazard)
    rates = by_the_formula(fit, {x: np.append(data.covariates[x], plan[x]) for x in plan})
    assert fit.fitted == pytest.approx(rates[:-2])
    assert fit.log_likelihood == pytest.approx(stats.poisson.logpmf(data.counts, rates[:-2]).sum())
    assert fit.predicted(plan) == pytest.approx(rates[-2:])
    assert fit.forecast(plan).expected == pytest.approx(rates[-2:].sum())
    assert fit.aic == pytest.approx(2 * (len(fit.parameters) + 3) - 2 * fit.log_likelihood)


@every_hazard
@pytest.mark.parametrize("unit", [1e-9, 3600, 1e12])
def test_the_unit_of_a_covariate_changes_only_its_coefficient(hazard, unit):
    one, other = (
        covariates.fit(record(COUNTS, hours=HOURS * scale), hazard=hazard) for scale in (1, unit)
    )
    assert other.log_likelihood == pytest.approx(one.log_likelihood, abs=1e-8)
    assert other.coefficients["hours"] * unit == pytest.approx(one.coefficients["hours"])
    assert tuple(other.effect("hours", step=unit)) == pytest.approx(tuple(one.effect("hours")))
    assert tuple(other.forecast({"hours": [30 * unit]})) == tuple(one.forecast({"hours": [30]}))


def test_with_no_covariate_the_geometric_hazard_is_the_exponential_growth_model():
    data = record(COUNTS)
    ours, theirs = covariates.fit(data), srel.growth.fit(data, "exponential")
    assert ours.total_faults == pytest.approx(theirs.total_faults, rel=1e-5)
    assert ours.forecast(3).expected == pytest.approx(theirs.forecast(3).expected, rel=1e-4)


def test_the_higher_of_two_maxima_is_found(reference):
    """A power of the interval can stand in for the faults running out. Here both have a maximum."""
    data = real(reference, "printer3")

    def loss(x):
        rates = means("discrete_weibull", 1, (np.exp(x[0]), x[1]), x[2] * data.covariates["cov"])
        return -stats.poisson.logpmf(data.counts, data.n * rates / rates.sum() + 1e-300).sum()

    found = optimize.differential_evolution(loss, [(-15, -3), (-1, 4), (0, 60)], rng=0, tol=1e-6)
    fit = covariates.fit(data, use="cov", hazard="discrete_weibull")
    assert fit.log_likelihood == pytest.approx(-found.fun, abs=1e-4)


def test_counts_that_never_fall_have_no_finite_total_and_forecast_as_a_poisson_regression():
    # Two levels of effort: the regression's means are the two averages, 3.5 and 11.5.
    fit = covariates.fit(record([2, 10, 3, 11, 4, 12, 5, 13], busy=[0, 1] * 4))
    assert fit.at_limit == "poisson_regression" and says(fit, "infinite")
    assert fit.total_faults == fit.remaining_faults == math.inf
    assert fit.effect("busy").estimate == pytest.approx(11.5 / 3.5)
    forecast = fit.forecast({"busy": [0, 1]})
    assert forecast.expected == pytest.approx(15) and forecast.low < 15 < forecast.high < 30


@every_hazard
def test_the_total_is_never_below_the_failures_seen(hazard):
    fit = covariates.fit(record([900, 90, 9, 1, 0, 0, 0, 0, 0, 0]), hazard=hazard)
    assert 1000 <= fit.total_faults < 1001


def test_an_effects_bounds_are_where_the_profile_likelihood_has_fallen_by_chi_squared():
    fit = covariates.fit(record(COUNTS, hours=HOURS))
    assert fit.dispersion == 1

    def profile(ratio):
        def loss(x):
            rates = means("geometric", np.exp(x[0]), [special.expit(x[1])], np.log(ratio) * HOURS)
            return -stats.poisson.logpmf(COUNTS, rates).sum()

        return -optimize.minimize(loss, [4, -3], method="Nelder-Mead", tol=1e-9).fun

    for bound in fit.effect("hours", confidence_level=0.9):
        drop = 2 * (fit.log_likelihood - profile(bound))
        assert drop == pytest.approx(stats.chi2.ppf(0.9, 1), abs=1e-4)


def test_a_column_that_parts_the_failures_from_the_silence_has_no_finite_effect():
    fit = covariates.fit(record([9, 0, 7, 6, 0, 5, 3, 0], hours=[8, 0, 8, 8, 0, 8, 8, 0]))
    effect = fit.effect("hours")
    assert fit.coefficients["hours"] == effect.estimate == effect.high == math.inf
    assert 1 < effect.low < 3 and says(fit, '"hours"', "no finite estimate")
    assert fit.forecast({"hours": [8]}).high < 12


def test_scatter_widens_the_forecast_beyond_poisson():
    fit = covariates.fit(record([60, 10, 55, 8, 45, 9, 40, 5, 35, 6, 30, 5]))
    forecast = fit.forecast(2)
    low, high = stats.poisson.interval(0.95, forecast.expected)
    assert forecast.high - forecast.low > 3 * (high - low) and says(fit, "scatter")


@pytest.mark.parametrize(
    ("other", "words"),
    [
        ([7] * 10, '"x" is 7 in every interval'),
        (60 * HOURS + 5, '"hours" and "x" are collinear'),
        ([1, 2, np.nan, 4, 5, 6, 7, 8, 9, 1], '"x" has no value for interval 3'),
    ],
)
def test_a_column_that_cannot_be_fitted_is_named(other, words):
    with pytest.raises(srel.DataError, match=words):
        covariates.fit(record(COUNTS, hours=HOURS, spare=np.arange(10) % 3, x=other))


@pytest.mark.parametrize(
    ("other", "words"),
    [
        ([1, -2, 3, 4, 5, 6, 7, 8, 9, 1], ('"x" is negative in interval 2',)),
        ([1, 0, 3, 4, 5, 6, 7, 8, 9, 1], ("failures in interval 2", '"x" is 0')),
        (HOURS + np.arange(10) % 2, ('"hours" and "x" move together',)),
    ],
)
def test_a_doubtful_column_is_named(other, words):
    assert says(covariates.fit(record(COUNTS, hours=HOURS, x=other)), *words)


def test_unequal_intervals_get_a_caution_but_months_do_not():
    for lengths, doubted in [([7] * 9 + [30], True), ([31, 28] * 5, False)]:
        fit = covariates.fit(srel.FailureCounts(np.cumsum(lengths), COUNTS))
        assert says(fit, "one step") == doubted


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        (record(COUNTS, hours=HOURS), {"use": ["Hours"]}, 'named "Hours". Choose from "hours"'),
        (record(COUNTS), {"hazard": "GM"}, "Choose from geometric"),
        (record([5, 3, 1], hours=[1, 2, 4]), {}, '"hours" has 3 parameters, more than the data'),
        (record([0] * 6), {}, "with failures in 0"),
        (srel.FailureTimes([1, 2]), {}, "counts per interval"),
    ],
)
def test_what_cannot_be_fitted_is_refused(data, options, words):
    with pytest.raises(srel.DataError, match=words):
        covariates.fit(data, **options)


@pytest.mark.parametrize(
    ("plan", "words"),
    [
        ({"E": [1]}, 'lacks "F"'),
        ({"E": [1], "F": [1], "G": [1]}, 'named "G"'),
        ({"E": [1], "F": [1, 2]}, '1 for "E" and 2 for "F"'),
        ({"E": [-1], "F": [1]}, '"E" is negative'),
        ({"E": [], "F": []}, '"E" must be one finite number'),
        ({"E": ["a lot"], "F": [1]}, '"E" must be one finite number'),
        (3, "as a dict"),
    ],
)
def test_a_bad_plan_is_refused(plan, words):
    with pytest.raises(srel.DataError, match=words):
        covariates.fit(simulated(), use=["E", "F"]).forecast(plan)


def test_a_forecast_of_full_effort_after_an_idle_spell_gets_a_caution():
    fit = covariates.fit(srel.load("simulated-effort"), use="Test hours")
    assert says(fit.forecast({"Test hours": 80}), "far too low")
    assert not fit.forecast({"Test hours": 4}).notes


def test_a_plan_beyond_the_effort_seen_gets_a_caution():
    fit = covariates.fit(record(COUNTS, hours=HOURS))
    assert not fit.forecast({"hours": [10, 40]}).notes
    (note,) = fit.forecast({"hours": 1e6}).notes
    assert isinstance(note, srel.Caution) and '"hours" only from 10 to 40' in note
