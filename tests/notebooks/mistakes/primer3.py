"""A typical wrong answer to each exercise, and words that its check must say."""

from scipy import stats


def as_if_equal(k, parts):
    return stats.binom.sf(k - 1, len(parts), parts.mean())


MISTAKES = {
    "P3.1": (0.993, "Two of three"),
    "P3.2": (as_if_equal, "do not average"),
    "P3.3": (4, "no common cause"),
    "P3.4": (0.0047, "assumes independence"),
    "P3.5": ((0.001, 1), "100% as often"),
}
