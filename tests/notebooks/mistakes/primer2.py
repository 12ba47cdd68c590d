"""A typical wrong answer to each exercise, and words that its check must say."""

MISTAKES = {
    "P2.1": (870, "into shares"),
    "P2.2": (lambda failures, tests, shares: failures.sum() / tests.sum(), "pools the tests"),
    "P2.3": (227.8, "nothing for the hardware"),
    "P2.4": (461, "allows no failure"),
    "P2.5": (0.05, "same profile"),
}
