"""A typical wrong answer to each exercise, and words that its check must say."""

MISTAKES = {
    "9.1": (49, "That is the total"),
    "9.2": (lambda marks: len(marks) + (marks.sum(axis=1) == 1).sum(), "not by k"),
    "9.3": (80 / 2_000_000, "reciprocal"),
    "9.4": (10, "what each adds"),
    "9.5": (lambda rng: rng.random((100, 2)) < 0.4, "still independent"),
}
