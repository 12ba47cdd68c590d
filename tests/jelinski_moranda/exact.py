"""The paper's formulas in exact rational arithmetic, as an oracle."""

from fractions import Fraction
from math import comb, factorial, floor, inf, perm


def cdf(z, n, faults):
    """(3.4), and (4.2) for infinitely many faults."""
    z = Fraction(z)
    top, bottom = z.numerator, z.denominator
    terms = [
        (-1) ** j * comb(n - 1, j) * (top - j * bottom) ** (n - 1) for j in range(floor(z) + 1)
    ]
    divisor = factorial(n - 1) * bottom ** (n - 1)
    if faults == inf:
        return Fraction(sum(terms), divisor)
    total = sum(Fraction(term, faults - j) for j, term in enumerate(terms))
    return perm(faults, n) / (faults - z) ** (n - 1) * total / divisor


def pdf(z, n, faults):
    """(3.3), with (n − 2)! for the misprinted (n − 1)!."""
    z = Fraction(z)
    total = sum((-1) ** j * comb(n - 1, j) * (z - j) ** (n - 2) for j in range(floor(z) + 1))
    tilt = 1 if faults == inf else perm(faults, n) / (faults - z) ** n
    return tilt * total / factorial(n - 2)


def zeta(gaps):
    gaps = [Fraction(gap) for gap in gaps]
    return sum(i * gap for i, gap in enumerate(gaps)) / sum(gaps)


def likelihood(faults, n, z):
    """(2.2) at the best φ, up to a factor that does not depend on N."""
    return perm(faults, n) / (faults - Fraction(z)) ** n
