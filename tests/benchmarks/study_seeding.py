"""The real coverage of the 95% seeding intervals: `python -m tests.benchmarks.study_seeding`."""

import sys
from functools import cache, partial

import numpy as np

from srel import montecarlo, seeding
from tests.benchmarks.harness import heading, row

SETTINGS_1995 = [
    {"faults": faults, "seeded": 50, "theta": theta, "share": share, "stop": "count"}
    for faults, theta, share in [
        (400, 0.5, 0.3),
        (400, 0.5, 0.5),
        (400, 0.5, 0.9),
        (400, 1, 0.5),
        (400, 2, 0.5),
        (100, 1, 0.5),
        (1000, 1, 0.5),
    ]
]
SETTINGS_1999 = [
    {"faults": 400, "seeded": 100, "theta": theta, "share": share, "stop": "time"}
    for share in (0.5, 0.7, 0.9)
    for theta in (0.5, 1, 1.5)
]
SMALL = [
    {"faults": faults, "seeded": seeded, "theta": theta, "share": share, "stop": stop}
    for faults, seeded, theta, share, stop in [
        (5, 10, 1, 0.5, "time"),
        (10, 5, 1, 0.6, "count"),
        (20, 10, 1, 0.9, "count"),
        (40, 20, 1, 0.7, "time"),
        (40, 20, 2, 0.7, "time"),
        (400, 50, 1.5, 0.9, "count"),
        (150, 20, 3, 0.8, "count"),
        (150, 14, 2, 0.9, "count"),
    ]
]


def line(*cells):
    words = [f"{c.value:.3f}" if isinstance(c, montecarlo.Summary) else str(c) for c in cells]
    row(*(word.replace("inf", "none") for word in words))


@cache
def mills_interval(real, found, seeded, theta):
    return seeding.mills(real, found, seeded, theta=theta).confidence_interval()


def mills_covers(setting, rng, size):
    logs = seeding.simulate_logs(size, **setting, rng=rng)
    counts = zip(logs.real_found.tolist(), logs.seeded_found.tolist(), strict=True)
    low, high = np.transpose(
        [mills_interval(*pair, setting["seeded"], setting["theta"]) for pair in counts]
    )
    return {"covered": (low <= setting["faults"]) & (setting["faults"] <= high)}


def untied(title, settings, runs):
    known = ["Likelihood", "Wald", "Unit weight, Wald", "Mills"]
    unknown = ["θ unknown: likelihood", "Wald", "Likelihood for θ", "No finite estimate"]
    heading(f"{title} ({runs:,} runs)", "ν", "D", "θ", "P", "Stop", *known, *unknown)
    for setting in settings:
        given = seeding.study(runs, **setting)
        unit = seeding.study(runs, **setting, weights="unit", intervals=["wald"])
        names = ["likelihood", "wald", "theta_likelihood"]
        joint = seeding.study(runs, **setting, assumed=None, intervals=names)
        mills = ""
        if setting["theta"] == 1 or setting["faults"] == 150:  # the rest would take too long
            outcomes = montecarlo.simulate(partial(mills_covers, setting), runs, rng=0)
            mills = montecarlo.mean(outcomes["covered"])
        line(
            *setting.values(),
            *(given.coverage(), given.coverage("wald"), unit.coverage("wald"), mills),
            *map(joint.coverage, names),
            montecarlo.mean(np.isinf(joint.faults)),
        )


def ties(runs):
    columns = ["Likelihood", "Wald", "Unit weight, Wald", "θ unknown: likelihood", "For θ"]
    title = f"Ties: ν = 400, D = 100, P = 0.8, stopping at a time ({runs:,} runs)"
    heading(title, "θ", "Distinct times", *columns, "Ties read as real first")
    for theta in (0.5, 1, 2):
        for times in (2, 5, 20):
            setting = {"faults": 400, "seeded": 100, "theta": theta, "share": 0.8, "stop": "time"}
            setting["tick"] = np.log(5) / times
            given = seeding.study(runs, **setting)
            unit = seeding.study(runs, **setting, weights="unit", intervals=["wald"])
            names = ["likelihood", "theta_likelihood"]
            joint = seeding.study(runs, **setting, assumed=None, intervals=names)
            naive = montecarlo.simulate(partial(ignoring_ties, setting), runs, rng=0)
            line(
                *(theta, times, given.coverage(), given.coverage("wald"), unit.coverage("wald")),
                *map(joint.coverage, names),
                montecarlo.mean(naive["covered"]),
            )


def ignoring_ties(setting, rng, size):
    """What would happen if each tie were sorted, and its order then believed."""
    logs = seeding.Logs.of(seeding.simulate_logs(size, **setting, rng=rng))
    believed = seeding.Logs(logs.is_seeded, logs.n, logs.seeded)
    low, high = seeding.estimate_many(believed, theta=setting["theta"]).confidence_interval()
    return {"covered": (low <= 400) & (high >= 400)}


if __name__ == "__main__":
    runs = int(sys.argv[1]) if sys.argv[1:] else 10_000
    untied("The papers' settings", SETTINGS_1995 + SETTINGS_1999, runs)
    by_count = [setting | {"stop": "count"} for setting in SETTINGS_1999[3:]]
    untied("The settings of 1999, stopping at a count", by_count, runs // 2)
    untied("Few faults, or few left", SMALL, runs // 2)
    ties(runs // 5)
