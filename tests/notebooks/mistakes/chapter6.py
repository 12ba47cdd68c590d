"""A typical wrong answer to each exercise, and words that its check must say."""

import numpy as np

import srel


def steady_effort(rng):
    return srel.FailureCounts(np.arange(1, 31), rng.poisson(5, 30))


MISTAKES = {
    "6.1": (1.94, "sign"),
    "6.2": (104, "from the start"),
    "6.3": ((100, 200), "Cut the record"),
    "6.4": (220, "twice the target"),
    "6.5": (steady_effort, "that day's hours"),
}
