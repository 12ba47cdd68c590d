"""Checks for chapter 3, on a wrong or unknown θ."""

import math
from typing import Any

import numpy as np

from srel import montecarlo, seeding
from srel.course.exercises.judging import NotYet, expect, simulated_by
from srel.datasets import load
from srel.records import SeedingLog, require_log


def harder_faults(answer: Any) -> None:
    def total(theta: float) -> float:
        return seeding.mills(60, 75, 100, theta=theta).faults

    slips = {
        total(1): "That is Mills' ratio, which takes θ to be 1.",
        total(
            2
        ): "θ is the real rate over the seeded rate. Are real faults faster here, or slower?",
        total(1)
        / 0.5: "θ scales the rate, not the share found. It is a power of the share missed.",
    }
    hint = "Raise the share of seeded faults missed to the power θ, to get the share of real ones."
    expect(answer, total(0.5), within=0.5, mistakes=slips, hint=hint)


def theta_from_history(answer: Any) -> None:
    theta = math.log(1 - 0.6) / math.log(1 - 0.9)
    slips = {
        0.6 / 0.9: "That is the ratio of the shares found. θ is a ratio of rates.",
        1 / theta: "That is upside down. The real faults were the harder to find.",
    }
    hint = "The share of real faults missed is the share of seeded ones missed, to the power θ."
    expect(answer, theta, within=0.011, mistakes=slips, hint=hint)


def lowest_theta(answer: Any) -> None:
    log = require_log(load("simulated-log"))
    fits = [seeding.estimate(log, theta=hundredths / 100) for hundredths in range(40, 101)]
    limit = log.real_found + 200
    lowest = next(fit.theta for fit in fits if fit.confidence_interval()[1] <= limit)
    slips = {
        next(fit.theta for fit in fits if fit.faults <= limit): (
            "There the estimate meets the contract. The whole interval must."
        ),
        lowest - 0.01: "At that θ the upper end is just too high.",
    }
    hint = "Lower θ until the interval's upper end, less the faults found, would pass 200."
    expect(answer, lowest, within=0.004, mistakes=slips, hint=hint)


def open_ended(answer: Any) -> None:
    study = seeding.study(600, 400, 100, assumed=None, share=0.4, stop="time", rng=1)
    share = montecarlo.mean(np.isinf(study.intervals["likelihood"][:, 1]))
    slips = {
        float(np.isinf(study.faults).mean()): (
            "That looks like the share with no finite estimate. Look at the intervals."
        ),
        0.0: "With θ given the interval is nearly always finite. Leave θ to be estimated.",
    }
    hint = "Count the runs whose likelihood interval has an infinite upper end, as a share of 1."
    # The student's figure is simulated too, so allow for the error of both.
    expect(answer, share.value, within=5 * share.error, mistakes=slips, hint=hint)


def testers_learn(answer: Any) -> None:
    logs = simulated_by(answer)
    if not all(isinstance(log, SeedingLog) and log.seeded == 100 for log in logs):
        raise NotYet("The function must return a SeedingLog with 100 faults seeded.")
    if logs[0] == logs[1]:
        raise NotYet("Every call gives the same log. Draw the times from `rng`.")
    real = montecarlo.mean([log.real_found for log in logs])
    if not real.agrees_with(400 * -math.expm1(-1.2)):
        raise NotYet("The real faults found are off. They keep rate 1, and testing ends at 1.2.")
    seeded = montecarlo.mean([log.seeded_found for log in logs])
    if not seeded.agrees_with(100 * -math.expm1(-0.6 - 3 * 0.6)):
        raise NotYet("The seeded faults found are off. They speed up only from time 0.6 on.")


CHECKS = {
    "3.1": harder_faults,
    "3.2": theta_from_history,
    "3.3": lowest_theta,
    "3.4": open_ended,
    "3.5": testers_learn,
}
