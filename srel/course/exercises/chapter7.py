"""Checks for chapter 7, on the backlog and on charts of counts."""

import math
from typing import Any

import numpy as np
from scipy import stats

from srel.course.exercises.judging import NotYet, expect, require_function, tried


def curve_by_hand(answer: Any) -> None:
    slips = {
        1 / 4: "That leaves out the open defects. They were at risk too, until their present age.",
        3 / 6: "That keeps the defect aged 2 days open until day 6, and nobody knows that yet.",
        2 / 6: "That treats the defect aged 2 days as fixed. It only leaves those at risk.",
        1 - 5 / 12: "That is the share fixed. Give the share still open.",
    }
    hint = "At each fix up to day 6, multiply by the share of those at risk that stayed open."
    expect(answer, 5 / 6 * 3 / 4 * 2 / 3, within=0.005, mistakes=slips, hint=hint)


def chance_of_clearing(answer: Any) -> None:
    old, new = (1 - 0.2 / 0.8) * (1 - 0.1 / 0.2), math.exp(-0.5)
    slips = {
        old: "That clears today's blockers. New ones may be open by then too.",
        (1 - 0.2) * (1 - 0.1) * new: "Both have lasted until today. Divide by the chance of that.",
        (1 - old) * new: "Both must close, so multiply their chances of closing.",
        0.2 / 0.8 * 0.1 / 0.2 * new: "Those ratios are the chances of staying open.",
    }
    hint = "Multiply three chances: that each old blocker closes, and that no new one is open."
    expect(answer, old * new, within=0.003, mistakes=slips, hint=hint)


def steady_backlog(answer: Any) -> None:
    slips = {
        3 * 2: "Two days is the median. The slow fixes count by their mean.",
        0.8 * 2 + 0.2 * 100: "That is the mean time to fix. How many defects arrive in that time?",
        3 * (2 + 100) / 2: "The two kinds of fix are not equally common.",
    }
    hint = "Multiply the arrival rate by the area under the survival curve."
    expect(answer, 3 * (0.8 * 2 + 0.2 * 100), within=0.5, mistakes=slips, hint=hint)


def poisson_alarms(answer: Any) -> None:
    upper, counts = stats.poisson.ppf(0.99865, 20), stats.nbinom(10, 1 / 3)
    slips = {
        counts.sf(upper - 1): "A count must lie above the limit to signal, and not on it.",
        100 * counts.sf(upper): "Give a probability, not a percentage.",
        stats.poisson.sf(upper, 20): "That is for Poisson counts. These scatter more.",
    }
    hint = "Take the limit from the Poisson distribution, and its tail from the negative binomial."
    expect(answer, counts.sf(upper), within=0.001, mistakes=slips, hint=hint)


def purged(answer: Any) -> None:
    require_function(answer)
    created, resolved = (
        np.array([0.0, 10, 20, 350, 420]),
        np.array([5, np.inf, 450, np.inf, np.inf]),
    )
    given = resolved.copy()
    after = np.asarray(tried(answer(created, given, 400)), dtype=float)
    if after.shape != resolved.shape or np.isnan(after).any():
        raise NotYet("Return an array with one day of resolution for each defect.")
    if not np.array_equal(given, resolved):
        raise NotYet("Your function changed the array that it was given. Make a new one.")
    if after[0] != 5:
        raise NotYet("A defect that was closed before the purge keeps its own day.")
    if after[2] != 400:
        raise NotYet(
            "A defect that was to be resolved later is still open on the day of the purge."
        )
    if not np.array_equal(after, [5, 400, 400, np.inf, np.inf]):
        raise NotYet("Close, on the day itself, just those that are then open and over a year old.")


CHECKS = {
    "7.1": curve_by_hand,
    "7.2": chance_of_clearing,
    "7.3": steady_backlog,
    "7.4": poisson_alarms,
    "7.5": purged,
}
