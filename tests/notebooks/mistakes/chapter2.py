"""A typical wrong answer to each exercise, and words that its check must say."""

import srel


def every_fifth_detection(log):
    flags = log.is_seeded.copy()
    flags[4::5] = False
    return srel.SeedingLog(flags, log.seeded)


MISTAKES = {
    "2.1": (80, "the total"),
    "2.2": (9.5, "θ = 1"),
    "2.3": (lambda real, seeded: 100 - seeded, "times the unit weight's"),
    "2.4": (25, "first count"),
    "2.5": (every_fifth_detection, "seeded detections only"),
}
