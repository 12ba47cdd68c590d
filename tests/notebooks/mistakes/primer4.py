"""A typical wrong answer to each exercise, and words that its check must say."""

import numpy as np


def one_tail_each(values, chances, level):
    return values[np.searchsorted(np.cumsum(chances), [1 - level, level])]


MISTAKES = {
    "P4.1": (0.77, "leaves out the prior"),
    "P4.2": (one_tail_each, "half to each"),
    "P4.3": (46, "eighth gap"),
    "P4.4": (40, "repeats"),
    "P4.5": ((np.arange(1, 2001) <= 44) / 44, "ruled out"),
}
