"""A typical wrong answer to each exercise, and words that its check must say."""

import numpy as np

import srel


def at_the_same_time(record):
    return srel.FailureTimes(np.repeat(record.times, 3))


MISTAKES = {
    "5.1": (0.135, "two limits"),
    "5.2": (0.675, "expected number"),
    "5.3": (371, "half of"),
    "5.4": (4, "a third as large"),
    "5.5": (at_the_same_time, "The repeats come"),
}
