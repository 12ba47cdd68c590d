"""A typical wrong answer to each exercise, and words that its check must say."""

import srel


def unrelated_triage(rng):
    project = srel.load("simulated-effort")
    hours = {"Triage hours": rng.uniform(1, 3, 24)}
    return srel.FailureCounts(project.ends, project.counts, covariates=hours)


MISTAKES = {
    "8.1": (1 / 6, "different hours"),
    "8.2": (33, "on the calendar"),
    "8.3": (1.02, "one more hour"),
    "8.4": (lambda h, g: 1 - (1 - h) ** g, "escaped every earlier"),
    "8.5": (unrelated_triage, "for each of its failures"),
}
