"""Checks for chapter 4, on planning a seeding experiment and on the mutants."""

import math
from typing import Any

import numpy as np

from srel import seeding
from srel.course.chapter4 import load_mutants
from srel.course.exercises.judging import NotYet, expect
from srel.datasets import load
from srel.records import require_log


def seeded_by_hand(answer: Any) -> None:
    def needed(z: float, real_term: float) -> int:
        return math.ceil(1 / ((0.25 / z) ** 2 * 0.6 / 0.4 - real_term))

    right = needed(1.96, 1 / 200)
    slips: dict[float, str] = {
        right - 1: "Nearly. Round up, or the precision falls just short.",
        needed(1.96, 0): "The real faults are found by chance too. Keep the term in ν.",
        needed(1, 1 / 200): "That makes one standard error 25%. The interval is wider than that.",
    }
    expect(answer, right, mistakes=slips, hint="Square the formula, and solve it for 1/D.")


def share_for_a_wide_range(answer: Any) -> None:
    def floor(share: int) -> float:
        fast, slow = 1 - (1 - share / 100) ** np.array([2, 0.5])
        return float((fast - slow) / (fast + slow))

    right = next(share for share in range(1, 100) if floor(share) < 0.1)
    slips = {
        right / 100: "Give it in per cent, as a whole number.",
        right - 1: "At that share the two estimates are still a little too far apart.",
    }
    hint = "Precision is half the distance between the two estimates, over their midpoint."
    expect(answer, right, mistakes=slips, hint=hint)


def how_much_further(answer: Any) -> None:
    plan = seeding.plan_further(require_log(load("mutant-log")), precision=0.09)
    slips: dict[float, str] = {
        plan.stop_at: "That counts the seeded faults already found as well.",
        0: "The log is good enough for the default precision, but not for the one asked.",
    }
    hint = "Pass the precision as a fraction, and leave the other options as they are."
    expect(answer, plan.more, mistakes=slips, hint=hint)


def unfindable_seeds(answer: Any) -> None:
    slips = {
        300: "That is the truth. But does the tester know that some seeds cannot be found?",
        300 * 48 / 60: "The ratio is upside down. Missing seeds suggests missing real faults.",
    }
    hint = "How many of each kind have been found in the end, and how many were seeded?"
    expect(answer, seeding.mills(300, 48, 60).faults, within=0.5, mistakes=slips, hint=hint)


def hard_seeds(answer: Any) -> None:
    mutants, marks = load_mutants(), np.asarray(answer)
    if marks.dtype != bool or marks.shape != mutants.fails.shape:
        raise NotYet("Give an array with one True or False for each mutant.")
    if (marks & ~mutants.fails).any():
        raise NotYet("Some of these mutants never fail. They would be unfindable, not just hard.")
    if np.array_equal(marks, mutants.fails & (mutants.first_failure > 100)):
        raise NotYet("That peeks at the test itself. The tester has only the pilot to go by.")
    if not np.array_equal(marks, mutants.fails & (mutants.pilot_failure > 100)):
        raise NotYet("Mark all those, and only those, that survive the first 100 pilot inputs.")


CHECKS = {
    "4.1": seeded_by_hand,
    "4.2": share_for_a_wide_range,
    "4.3": how_much_further,
    "4.4": unfindable_seeds,
    "4.5": hard_seeds,
}
