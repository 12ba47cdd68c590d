"""A typical wrong answer to each exercise, and words that its check must say."""

import numpy as np

import srel


def fast_from_the_start(rng):
    is_seeded = np.arange(500) < 100
    times = rng.exponential(np.where(is_seeded, 1 / 3, 1))
    return srel.SeedingLog(is_seeded[times < 1.2], 100, times=times[times < 1.2])


MISTAKES = {
    "3.1": (80, "Mills' ratio"),
    "3.2": (0.67, "ratio of rates"),
    "3.3": (0.5, "upper end"),
    "3.4": (0.2, "no finite estimate"),
    "3.5": (fast_from_the_start, "only from time 0.6"),
}
