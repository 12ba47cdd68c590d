"""A typical wrong answer to each exercise, and words that its check must say."""

import numpy as np


def closes_the_closed_again(created, resolved, day):
    return np.where(day - created > 365, day, resolved)


MISTAKES = {
    "7.1": (0.25, "leaves out the open"),
    "7.2": (0.375, "New ones"),
    "7.3": (6, "median"),
    "7.4": (0.0011, "scatter more"),
    "7.5": (closes_the_closed_again, "keeps its own day"),
}
