"""A typical wrong answer to each exercise, and words that its check must say."""

import numpy as np

MISTAKES = {
    "P1.1": (0.82, "expected number of failures"),
    "P1.2": (0.2369, "already been survived"),
    "P1.3": (150, "whole cycle"),
    "P1.4": (0.608, "goes on falling"),
    "P1.5": (lambda rng: rng.poisson(20 * (1 - np.exp(-1))), "not Poisson"),
}
