"""The papers' formulas, one detection at a time and with no cleverness, to test against."""

import math
from itertools import combinations, groupby

import numpy as np

from srel import SeedingLog


def log_of(letters, seeded):
    """A log from letters, r for real and s for seeded. With spaces, each word is one tie."""
    words = letters.split()
    times = [i for i, word in enumerate(words) for _ in word] if " " in letters else None
    return SeedingLog([letter == "s" for letter in "".join(words)], seeded, times=times)


def steps(flags):
    """(is seeded, U before, M before) for each detection."""
    real = seeded = 0
    for flag in flags:
        yield bool(flag), real, seeded
        real, seeded = real + (not flag), seeded + bool(flag)


def chance_of_order(flags, faults, seeded, theta):
    chance = 1
    for flag, u, m in steps(flags):
        real_rate, seeded_rate = theta * (faults - u), seeded - m
        chance *= (seeded_rate if flag else real_rate) / (real_rate + seeded_rate)
    return chance


def log_likelihood(log, faults, theta):
    """The log of the chance of the order; for a tie, of the sum over all its orders."""
    times = range(log.n) if log.times is None else log.times
    total, seeded = 0.0, log.seeded
    for _, tie in groupby(zip(times, log.is_seeded, strict=True), key=lambda row: row[0]):
        flags = [flag for _, flag in tie]
        size, m = len(flags), int(sum(flags))
        orders = ([i in chosen for i in range(size)] for chosen in combinations(range(size), m))
        total += math.log(sum(chance_of_order(order, faults, seeded, theta) for order in orders))
        faults, seeded = faults - (size - m), seeded - m
    return total


def surface(log, faults, theta):
    """The same for a log with no ties, over arrays."""
    return np.log(chance_of_order(log.is_seeded, faults, log.seeded, theta))


def class_estimate(log, theta, weight):
    """Equations (4) and (5) of 1995."""
    rows = [(flag, u, log.seeded - m, weight(u, m)) for flag, u, m in steps(log.is_seeded)]
    slope = theta * sum(w for flag, _, _, w in rows if flag)
    faults = sum(w * (theta * u if flag else left) for flag, u, left, w in rows) / slope
    jumps = [w * (theta * (faults - u) if flag else left) for flag, u, left, w in rows]
    return faults, math.hypot(*jumps) / slope


def scores(log, faults, theta):
    """Each detection's term in (6) and (7) of 1999."""
    terms = []
    for flag, u, m in steps(log.is_seeded):
        real, left = faults - u, log.seeded - m
        jump = (-theta * real if flag else left) / (left + theta * real)
        terms.append([jump / real, jump / theta])
    return np.array(terms)


def sandwich(log, faults, theta):
    """Equation (8) of 1999, with its derivatives as printed."""
    slope = np.zeros((2, 2))
    for flag, u, m in steps(log.is_seeded):
        real, left = faults - u, log.seeded - m
        phi1, phi2 = (left + theta * real) ** 2, left + 2 * theta * real
        slope[0, 0] += (theta**2 if flag else -left * phi2 / real**2) / phi1
        slope[1, 1] += (real**2 if flag else -left * phi2 / theta**2) / phi1
        slope[[0, 1], [1, 0]] -= left / phi1
    terms, inverse = scores(log, faults, theta), np.linalg.inv(slope)
    return inverse @ (terms.T @ terms) @ inverse.T
