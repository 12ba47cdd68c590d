"""Checks for chapter 8, on test effort."""

import math
from typing import Any

import numpy as np

from srel import covariates, growth
from srel.course.exercises.judging import NotYet, expect, require_function, simulated_by, tried
from srel.datasets import load
from srel.records import FailureCounts


def _project() -> Any:
    return load("simulated-effort")


def ratio_by_hand(answer: Any) -> None:
    slips = {
        3 / 18: "That compares failures a week. The two weeks had different hours.",
        (18 / 90) / (3 / 10): "That is the first week over the second. Turn it round.",
        3 / 10: "That is the second week's intensity. Divide it by the first week's.",
    }
    hint = "Work out each week's failures per test hour, and divide the second by the first."
    expect(answer, (3 / 10) / (18 / 90), within=0.006, mistakes=slips, hint=hint)


def hours_to_target(answer: Any) -> None:
    clock = covariates.by_effort(_project())
    hours = growth.fit(clock, "exponential").time_to_target(0.025).estimate
    slips = {
        hours + clock.end: "That counts from the start. Take away the hours already spent.",
        growth.fit(_project(), "exponential").time_to_target(0.025).estimate: (
            "That is weeks, on the calendar. Make effort the clock before you fit."
        ),
    }
    hint = "Fit the exponential model to the record by effort, and find when its rate is 0.025."
    expect(answer, hours, within=10, mistakes=slips, hint=hint)


def hazard_ratio(answer: Any) -> None:
    beta = covariates.fit(_project(), use=["Test hours"]).coefficients["Test hours"]
    slips = {
        math.exp(beta): "That is for one more hour.",
        20 * math.exp(beta): "Each hour multiplies the hazard again, so the ratios do not add.",
        20 * beta: "That is the logarithm of the ratio.",
        1 + 20 * beta: "That adds each hour's share. The model compounds them.",
    }
    hint = 'Fit the geometric hazard with "Test hours" alone. One more hour multiplies by exp(β).'
    expect(answer, math.exp(20 * beta), within=0.006, mistakes=slips, hint=hint)


def first_found(answer: Any) -> None:
    require_function(answer)
    h, g = np.array([0.1, 0.2, 0.4, 0.3]), np.array([2.0, 0.5, 1.0, 3.0])
    given, missed = tried(answer(h.copy(), g.copy())), (1 - h) ** g
    if np.shape(given) != h.shape:
        raise NotYet("Return an array with one chance for each interval.")
    slips = {
        "That is the hazard. The fault must also have escaped every earlier interval.": 1,
        "The fault must escape the earlier intervals only, not this one too.": missed.cumprod(),
        "Each earlier interval has a hazard of its own, not this one's.": (1 - h)
        ** (g.cumsum() - g),
    }
    if not np.allclose(given, (1 - missed) * missed.cumprod() / missed):
        said = (why for why, escaped in slips.items() if np.allclose(given, (1 - missed) * escaped))
        raise NotYet(next(said, "Interval i misses a fault with chance (1 − h) to the power g."))


def triage(answer: Any) -> None:
    records, counts = simulated_by(answer), _project().counts
    if not all(isinstance(x, FailureCounts) and "Triage hours" in x.covariates for x in records):
        raise NotYet('Return a FailureCounts with a covariate named "Triage hours".')
    if not all(np.array_equal(record.counts, counts) for record in records):
        raise NotYet("Keep the project's own failures. Triage does not change them.")
    hours = np.array([record.covariates["Triage hours"] for record in records])
    if np.array_equal(hours[0], hours[1]):
        raise NotYet("Every call gives the same hours. Draw them from `rng`.")
    if not ((hours >= counts) & (hours <= 3 * counts)).all():
        raise NotYet("A week's triage must take from 1 to 3 hours for each of its failures.")
    if np.ptp(hours[0, counts > 0] / counts[counts > 0]) < 1e-9:
        raise NotYet("Every week has the same hours for each failure. Draw a number for each week.")


CHECKS = {
    "8.1": ratio_by_hand,
    "8.2": hours_to_target,
    "8.3": hazard_ratio,
    "8.4": first_found,
    "8.5": triage,
}
