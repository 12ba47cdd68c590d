"""Checks for chapter 2, on seeded faults."""

from typing import Any

import numpy as np

from srel import seeding
from srel.course.exercises.judging import NotYet, expect, require_function, tried
from srel.errors import DataError
from srel.records import SeedingLog


def mills_by_hand(answer: Any) -> None:
    total, from_all = seeding.mills(50, 25, 40).faults, seeding.mills(75, 25, 40).faults
    not_all_real = "Not all of the 75 reported faults are real."
    slips = {
        total: "That is the total. Some of those faults have been found.",
        from_all: not_all_real,
        from_all - 75: not_all_real,
    }
    hint = "Scale up the real faults found by the share of seeded ones found, then subtract."
    expect(answer, total - 50, within=0.5, mistakes=slips, hint=hint)


def break_even(answer: Any) -> None:
    log = SeedingLog([False, False, True, False, True], 5)

    def estimate(theta: float) -> float:
        return seeding.estimate(log, theta=theta, weights="unit").faults

    slips = {
        estimate(1): "That is the answer for θ = 1. Each loss is multiplied by θ.",
        estimate(0.5): "θ multiplies the losses, not the wins.",
    }
    hint = (
        "A real detection wins D − M, and a seeded one loses θ(ν − U), with the counts before it."
    )
    expect(answer, estimate(2), within=0.01, mistakes=slips, hint=hint)


def better_weight(answer: Any) -> None:
    require_function(answer)
    tried(answer(1, 1))
    logs = seeding.simulate_logs(500, 400, 100, share=0.9, rng=0)
    try:
        faults = seeding.estimate_many(logs, weights=answer).faults
    except DataError as error:
        raise NotYet(str(error)) from None
    if not np.isfinite(faults).all():
        raise NotYet("Some runs have no estimate, because their weights add up to 0.")
    ratio = faults.std() / seeding.estimate_many(logs, weights="unit").faults.std()
    if ratio > 2 / 3:
        raise NotYet(
            f"The standard deviation is {ratio:.2f} times the unit weight's. "
            "How quickly does the optimal weight grow as the faults run out?"
        )


def clean_bill(answer: Any) -> None:
    def needed(most: int) -> float:
        ends = (seeding.mills(0, k, 50).confidence_interval() for k in range(1, 51))
        return next(k for k, (_, high) in enumerate(ends, start=1) if high <= most)

    slips = {
        needed(2) - 1: "At that count the interval still allows one fault too many.",
        needed(1): "That rules out 2 real faults as well. The question allows 2.",
    }
    hint = "Find the first count at which the upper end of Mills' interval is 2 or less."
    expect(answer, needed(2), mistakes=slips, hint=hint)


def mislabelled(answer: Any) -> None:
    require_function(answer)
    log = seeding.simulate(60, 30, share=0.8, rng=0)
    result = tried(answer(log))
    if not isinstance(result, SeedingLog):
        raise NotYet("The function must return a SeedingLog.")
    if (result.n, result.seeded) != (log.n, log.seeded):
        raise NotYet("Keep every detection, and the number planted. Only labels change.")
    fifths = np.cumsum(log.is_seeded) % 5 == 0
    if not np.array_equal(result.is_seeded, log.is_seeded & ~fifths):
        raise NotYet("The wrong labels changed. Count the seeded detections only, starting at 1.")


CHECKS = {
    "2.1": mills_by_hand,
    "2.2": break_even,
    "2.3": better_weight,
    "2.4": clean_bill,
    "2.5": mislabelled,
}
