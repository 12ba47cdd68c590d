"""Checks for chapter 5, on control charts."""

import math
from itertools import count
from typing import Any

import numpy as np
from scipy import special

from srel.course.exercises.judging import NotYet, expect, require_function, tried
from srel.records import FailureTimes

_TAIL = 0.00135


def limit_by_hand(answer: Any) -> None:
    def gap(tail: float) -> float:
        return -math.log1p(-tail) / 0.02

    slips = {
        gap(2 * _TAIL): "The false alarms are shared between two limits.",
        gap(_TAIL) * 0.02: "That is in failures expected. Turn it into hours.",
        gap(1 - _TAIL): "That is the upper limit. Which way does a gap move when things get worse?",
    }
    hint = "Find the gap that only 0.135% of exponential gaps fall short of."
    expect(answer, gap(_TAIL), within=0.0006, mistakes=slips, hint=hint)


def any_false_alarm(answer: Any) -> None:
    def chance(points: int) -> float:
        return 1 - (1 - 2 * _TAIL) ** points

    slips = {
        250 * 2 * _TAIL: "That is the expected number of signals, not the chance of any.",
        chance(1000): "A point takes four failures.",
        1 - chance(250): "That is the chance of no signal at all.",
        100 * chance(250): "Give a probability, not a percentage.",
    }
    hint = "Start from the chance that every point stays within both limits."
    expect(answer, chance(250), within=0.005, mistakes=slips, hint=hint)


def points_until_all_signal(answer: Any) -> None:
    points = math.ceil(1 / _TAIL)
    slips = {
        points - 1: "With that many, the average is still just above the limit.",
        math.ceil(1 / (2 * _TAIL)): "The lower limit uses half of the 0.27%.",
        4 * points: "That is the number of failures. Give the number of points.",
    }
    hint = "The differences add up to a. Compare their average with the lower limit."
    expect(answer, points, mistakes=slips, hint=hint)


def order_for_a_tripling(answer: Any) -> None:
    order = next(
        r for r in count(1) if special.gammainc(r, 3 * special.gammaincinv(r, _TAIL)) >= 0.9
    )
    slips: dict[float, str] = {
        order - 1: "That is just short of 90%. Is your lower limit at 0.135%?"
    }
    hint = "A tripled rate makes each point a third as large. How often is it then below the limit?"
    expect(answer, order, mistakes=slips, hint=hint)


def reported_thrice(answer: Any) -> None:
    require_function(answer)
    record = tried(answer(FailureTimes([1, 1.0015, 5], end=9)))
    if not isinstance(record, FailureTimes) or record.n != 9:
        raise NotYet("The function must return a FailureTimes with three times as many failures.")
    expected = np.sort(np.add.outer([1, 1.0015, 5], [0, 0.001, 0.002]), axis=None)
    if not np.allclose(record.times, expected, rtol=0, atol=1e-9):
        raise NotYet("The repeats come 0.001 and 0.002 after the failure itself.")


CHECKS = {
    "5.1": limit_by_hand,
    "5.2": any_false_alarm,
    "5.3": points_until_all_signal,
    "5.4": order_for_a_tripling,
    "5.5": reported_thrice,
}
