from srel import seeding
from tests.benchmarks.harness import benchmark


@benchmark("Planning, by real faults", sizes=[400, 4000], target="about a second with one θ")
def planning(faults):
    return {
        "one θ": lambda: seeding.plan(faults),
        "a range of θ": lambda: seeding.plan(faults, theta=(0.8, 1.25)),
    }


@benchmark("A log in progress, by detections", sizes=[10_000, 100_000], target="within a minute")
def in_progress(detections):
    log = seeding.simulate(detections * 8 // 5, detections * 2 // 5, share=0.5, rng=1)
    return {
        "how much further": lambda: seeding.plan_further(log, precision=2 / detections**0.5),
        "the check of θ": lambda: seeding.check_constancy(log),
    }
