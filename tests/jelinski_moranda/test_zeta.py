from math import inf, sqrt

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from srel import DataError, montecarlo
from srel.jelinski_moranda import infinite_estimate_probability, zeta_cdf, zeta_pdf
from tests.jelinski_moranda import exact


@pytest.mark.parametrize("n", [2, 3, 4, 7, 20, 60, 136])
@pytest.mark.parametrize("ratio", [1, 1.25, 10, 10**9, inf])
def test_distribution_matches_exact_arithmetic(n, ratio):
    faults = inf if ratio == inf else round(n * ratio)
    inside = [round(share * (n - 1) * 64) / 64 for share in np.linspace(0.05, 0.95, 13)]
    for z in [2**-30, 0.5, *inside, n - 1.5, n - 1 - 2**-30]:
        assert zeta_cdf(z, n, faults) == pytest.approx(exact.cdf(z, n, faults), abs=1e-12)
        assert zeta_pdf(z, n, faults) == pytest.approx(exact.pdf(z, n, faults), abs=1e-12)


@given(st.integers(2, 40), st.integers(0, 50), st.floats(0.001, 0.999))
def test_even_a_far_tail_has_nine_correct_digits(n, spare, share):
    z, faults = share * (n - 1), n + spare
    assert zeta_cdf(z, n, faults) == pytest.approx(exact.cdf(z, n, faults), rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("faults", "z"), [(1000, 865), (1000, 820), (1000, 905), (1250, 630), (inf, 510)]
)
def test_a_thousand_failures_match_exact_arithmetic(faults, z):
    assert 0.0001 < (expected := exact.cdf(z, 1000, faults)) < 0.99
    assert zeta_cdf(z, 1000, faults) == pytest.approx(expected, abs=1e-12)
    assert zeta_pdf(z, 1000, faults) == pytest.approx(exact.pdf(z, 1000, faults), abs=1e-12)


@pytest.mark.parametrize("x", [-3, -1, 0, 0.5, 2])
def test_100_000_failures_match_the_edgeworth_series_of_a_sum_of_uniforms(x):
    m = 99_999  # the first term left out is of order 1/m², under 1e-11
    expected = stats.norm.cdf(x) + stats.norm.pdf(x) * (x**3 - 3 * x) / (20 * m)
    assert zeta_cdf(m / 2 + x * sqrt(m / 12), m + 1, inf) == pytest.approx(expected, abs=1e-10)


def test_100_000_failures_obey_the_tilting_identity_and_integrate_up():
    """(3.2) ties the density at N to that at infinity, and the density must sum to F."""
    n, faults, z = 100_000, 10**7, 50_100.0
    tilt = np.exp(np.log1p((z - np.arange(n)) / (faults - z)).sum())
    assert zeta_pdf(z, n, faults) == pytest.approx(tilt * zeta_pdf(z, n, inf), rel=1e-9)
    area, _ = integrate.fixed_quad(zeta_pdf, 91_500, 91_700, args=(n, n), n=4)
    assert area > 0.05
    assert np.diff(zeta_cdf([91_500, 91_700], n, n))[0] == pytest.approx(area, abs=1e-9)


def test_outside_its_range_zeta_has_no_mass():
    assert zeta_cdf([-inf, -1, 0, 9, 12, inf], 10, 15).tolist() == [0, 0, 0, 1, 1, 1]
    assert zeta_pdf([-1, 0, 9, 12], 10, 15).tolist() == [0, 0, 0, 0]
    assert zeta_pdf([0, 1], 2, 4) == pytest.approx([3 / 4, 4 / 3])


def test_the_normal_approximation_is_equation_4_3():
    expected = stats.norm(19.5, sqrt(39 / 12)).cdf(22)
    assert zeta_cdf(22, 40, inf, method="normal") == pytest.approx(expected)


def test_the_chance_of_an_infinite_estimate_matches_simulation():
    gaps = np.random.default_rng(0).exponential(size=(20_000, 10)) / (30 - np.arange(10))
    infinite = gaps @ np.arange(10) / gaps.sum(axis=1) <= 4.5
    assert montecarlo.mean(infinite).agrees_with(infinite_estimate_probability(10, 30))
    assert infinite_estimate_probability(10, inf) == pytest.approx(0.5, abs=1e-12)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [((1, 1, 5), "n is 1"), ((1, 5, 3), "faults is 3"), ((np.nan, 5, 9), "z is nan")],
)
def test_impossible_arguments_are_named(arguments, words):
    with pytest.raises(DataError, match=words):
        zeta_cdf(*arguments)
