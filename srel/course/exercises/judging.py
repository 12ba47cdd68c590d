"""What the checks are built from. A check returns if the answer is right, or raises NotYet."""

import math
from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np


class NotYet(Exception):
    """The answer is wrong. The message says how, and does not give the right one away."""


class Untried(Exception):
    """The starter is still in place."""


def tried(answer: Any) -> Any:
    """Return `answer` unless it is, or holds, the starter's `...`."""
    parts = answer.values() if isinstance(answer, dict) else answer
    if answer is ... or (isinstance(answer, dict | list | tuple) and any(p is ... for p in parts)):
        raise Untried
    return answer


def require_function(answer: Any) -> None:
    if not callable(answer):
        raise NotYet("Pass the function itself, without calling it.")


def simulated_by(answer: Any) -> list[Any]:
    """What the student's simulator returns for each of 200 generators."""
    require_function(answer)
    return [tried(answer(np.random.default_rng(seed))) for seed in range(200)]


def expect(
    answer: Any,
    expected: float,
    *,
    within: float = 0.0,
    mistakes: Mapping[Any, str] | None = None,
    hint: str,
) -> None:
    """Accept a number `within` this distance of `expected`.

    `mistakes` maps the values that typical slips lead to onto what to say about each, and `hint`
    is said of any other wrong number.
    """
    if not isinstance(tried(answer), Real) or isinstance(answer, bool) or math.isnan(answer):
        raise NotYet(f"A single number is wanted, and this is {answer!r:.60}.")

    def near(value: float) -> bool:
        return math.isclose(answer, value, rel_tol=1e-9, abs_tol=within)

    if not near(expected):
        raise NotYet(next((why for slip, why in (mistakes or {}).items() if near(slip)), hint))
