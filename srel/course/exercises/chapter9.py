"""Checks for chapter 9, on capture-recapture."""

import math
from typing import Any

import numpy as np

from srel import recapture
from srel.course.exercises.judging import NotYet, expect, require_function, simulated_by
from srel.datasets import load
from srel.records import Findings, require_findings


def two_analysers(answer: Any) -> None:
    findings = Findings([[1, 1]] * 9 + [[1, 0]] * 15 + [[0, 1]] * 10)
    fit = recapture.estimate(findings, method="chapman")
    slips = {
        fit.faults: "That is the total. Take away the faults already found.",
        fit.faults - (24 + 19): "The faults that both found have been taken away twice.",
        24 * 19 / 9 - findings.n: "That is Lincoln and Petersen's ratio. Use Chapman's form.",
        fit.remaining_faults + 1: "Chapman's formula ends by taking away 1.",
    }
    hint = "Estimate the total, and take away the different faults on the two lists."
    expect(answer, fit.remaining_faults, within=0.05, mistakes=slips, hint=hint)


def jackknife(answer: Any) -> None:
    require_function(answer)
    for seed, reviewers in enumerate((3, 5, 8)):
        findings = Findings(np.random.default_rng(seed).random((60, reviewers)) < 0.2)
        assert findings.found_by is not None
        fit = recapture.estimate(findings, method="jackknife")
        once = findings.found_exactly(1)
        slips = {
            fit.remaining_faults: "That is the faults unfound. Add those that were found.",
            findings.n + once: "Multiply the average loss by k − 1, not by k.",
            findings.n + once / reviewers: "That adds one average loss. Add k − 1 of them.",
        }
        hint = "A fault is lost with a reviewer only if nobody else found it. Count by rows."
        expect(answer(findings.found_by.copy()), fit.faults, within=1e-6, mistakes=slips, hint=hint)


def inputs_until_new(answer: Any) -> None:
    inputs, paths, once, twice = 2_000_000, 5200, 80, 50
    slips = {
        once / inputs: "That is the chance for one input. The wait is its reciprocal.",
        inputs / paths: "That is the average over the whole campaign, and the start was easy.",
        inputs / (once + twice): "Only the paths taken exactly once count.",
        paths / once: "Divide by the findings, one for each input, not by the different paths.",
    }
    hint = "The chance that the next input is new is f₁ over the number of inputs."
    expect(answer, inputs / once, within=0.5, mistakes=slips, hint=hint)


def rounds_worth_running(answer: Any) -> None:
    fit = recapture.estimate(require_findings(load("mutant-findings")))
    right = fit.worth_adding(6)
    slips: dict[float, str] = {
        right + 1: "The last of those rounds adds too little. Do not count it.",
        fit.reach: "A forecast counts all the further rounds together. Look at what each adds.",
    }
    hint = "Round m adds the forecast for m rounds, less that for m − 1."
    expect(answer, right, mistakes=slips, hint=hint)


def colluding_reviewers(answer: Any) -> None:
    returned = simulated_by(answer)
    if any(isinstance(table, Findings) for table in returned):
        raise NotYet("Findings drops the faults that nobody found. Return the whole array.")
    tables = [np.asarray(table) for table in returned]
    if any(table.shape != (100, 2) or not np.isin(table, (0, 1)).all() for table in tables):
        raise NotYet("Return 100 rows and 2 columns of True and False, with the unfound faults.")
    first, second = np.concatenate(tables).astype(bool).T

    def is_near(marks: Any, chance: float) -> bool:
        return bool(abs(marks.mean() - chance) < 5 * math.sqrt(chance * (1 - chance) / marks.size))

    if all(np.array_equal(table, tables[0]) for table in tables):
        raise NotYet("Every call gives the same table. Draw from the rng that is passed in.")
    if not is_near(first, 0.4):
        raise NotYet("The first reviewer should find each fault with chance 0.4.")
    if not is_near(second[~first], 0.4):
        raise NotYet("The second should find a fault that the first missed with chance 0.4.")
    if is_near(second[first], 0.4):
        raise NotYet("These reviewers are still independent. The second has seen the first's list.")
    if not is_near(second[first], 0.8):
        raise NotYet("The second should report a fault on the first's list with chance 0.8.")


CHECKS = {
    "9.1": two_analysers,
    "9.2": jackknife,
    "9.3": inputs_until_new,
    "9.4": rounds_worth_running,
    "9.5": colluding_reviewers,
}
