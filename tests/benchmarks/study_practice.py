"""Measure the planner's promise, the check of θ, and seeding on mutants.

`python -m tests.benchmarks.study_practice [plans] [further] [check] [mutants]`
"""

import sys
from functools import partial

import numpy as np

import srel
from srel import montecarlo, seeding
from srel.course import chapter4
from tests.benchmarks.harness import heading, row


def per_cent(outcomes):
    return f"{100 * np.mean(outcomes):.1f}"


def reached_and_covered(logs, plan, faults):
    low = seeding.estimate_many(logs, theta=plan.theta[1]).confidence_interval()[0]
    high = seeding.estimate_many(logs, theta=plan.theta[0]).confidence_interval()[1]
    reached = low >= high * (1 - plan.precision) / (1 + plan.precision)
    return reached, (low <= faults) & (faults <= high)


def plans(runs=2000):
    title = f"Plans carried out: the worst of three true θ, {runs} runs each"
    heading(title, "Faults", "θ", "Wanted", "Seed", "Stop at", "Promised", "Reached %", "Covered %")
    for faults, theta, wanted in [
        (400, (1, 1), 0.2),
        (400, (1, 1), 0.1),
        (30, (1, 1), 0.25),
        (150, (3, 3), 0.1),
        (3000, (0.5, 0.5), 0.2),
        (400, (0.8, 1.25), 0.2),
        (60, (0.5, 2), 0.5),
        (400, (0.5, 2), 0.2),
    ]:
        plan, outcomes = seeding.plan(faults, theta=theta, precision=wanted), []
        for truth in np.unique(np.geomspace(*theta, 3)):
            design = {"theta": truth, "share": plan.share, "rng": 1}
            logs = seeding.simulate_logs(runs, faults, plan.seeded, **design)
            outcomes.append(np.mean(reached_and_covered(logs, plan, faults), axis=1))
        worst = map(per_cent, np.min(outcomes, axis=0))
        row(faults, theta, wanted, plan.seeded, plan.stop_at, f"{plan.precision:.3g}", *worst)


def further():
    title = "Advice on a log in progress, followed once (100 real, 60 seeded)"
    heading(title, "Seeded found", "θ", "True θ", "Wanted", "Runs", "Reached %", "Covered %")
    for found, theta, truth, wanted, runs in [
        (5, 1, 1, 0.2, 1000),
        (20, 1, 1, 0.2, 1000),
        (20, (0.8, 1.25), 0.8, 0.3, 50),
    ]:
        outcomes, advice = [], {}
        for whole in seeding.simulate_logs(runs, 100, 60, theta=truth, share=1, rng=1):
            ends = np.flatnonzero(whole.is_seeded) + 1
            early = srel.SeedingLog(whole.is_seeded[: ends[found - 1]], 60)
            key = early.n if theta == 1 else len(advice)  # at θ = 1 only the counts matter
            if key not in advice:
                advice[key] = seeding.plan_further(early, theta=theta, precision=wanted)
            later = srel.SeedingLog(whole.is_seeded[: ends[advice[key].stop_at - 1]], 60)
            outcomes.append(np.ravel(reached_and_covered([later], advice[key], 100)))
        row(found, theta, truth, wanted, runs, *map(per_cent, np.transpose(outcomes)))


def jumping(before, after, rng):
    """400 real and 100 seeded faults, stopped at 80. θ jumps when 40% of the seeded are due."""
    exposure = rng.exponential(size=400)
    real = np.where(exposure < before / 2, exposure / before, 0.5 + (exposure - before / 2) / after)
    times = np.r_[rng.exponential(size=100), real]
    seen = times <= np.sort(times[:100])[79]
    return srel.SeedingLog((np.arange(500) < 100)[seen], 100, times=times[seen])


def alarms(make_log, theta, runs):
    """The share of logs that raise the alarm, with `theta` given and with θ left free."""

    def draw(rng, size):
        logs = [make_log(rng=rng) for _ in range(size)]
        return {
            str(given): [seeding.check_constancy(log, theta=given, rng=rng).alarm for log in logs]
            for given in (theta, None)
        }

    return map(per_cent, montecarlo.simulate(draw, runs, rng=1).values())


def check(runs=1000):
    columns = "Alarms %, θ given", "Alarms %, θ free"
    heading(f"False alarms at 5% ({runs} runs)", "Real", "Seeded", "θ", "Share", "Ties", *columns)
    for faults, seeded, theta, share, tick in [
        (400, 100, 1, 0.7, None),
        (400, 50, 2, 0.9, None),
        (1000, 20, 0.5, 0.5, None),
        (30, 15, 1, 0.6, None),
        (400, 100, 2, 0.8, 0.3),
    ]:
        make_log = partial(seeding.simulate, faults, seeded, theta=theta, share=share, tick=tick)
        row(faults, seeded, theta, share, "yes" if tick else "no", *alarms(make_log, theta, runs))
    heading(f"Power, with the first θ as the one given ({runs // 4} runs)", "θ jumps", *columns)
    for before, after in [(1, 2), (1, 4), (1, 0.5), (1, 0.25)]:
        row(f"{before} to {after}", *alarms(partial(jumping, before, after), before, runs // 4))


def mutants(splits=600):
    pool = chapter4.load_mutants()
    ways = {
        "at random": pool.fails,
        **{f"{kind} only": pool.fails & (pool.kind == kind) for kind in np.unique(pool.kind)},
        "easy only": pool.pilot_failure <= 50,
        "unchecked": np.full(pool.fails.size, True),
    }
    title = f"Mutants: median bias %, coverage % ({splits} splits; alarms {splits // 4})"
    heading(title, "Seeded", "Stop", *chapter4.METHODS, "Alarms %, θ = 1", "θ free")
    for way, share in [*((way, 0.8) for way in ways), ("at random", 0.5), ("easy only", 0.5)]:
        trial = pool.trial(ways[way], splits, share=share, rng=1)
        biases = (np.median(runs[:, 0]) / chapter4.TRUTH - 1 for runs in trial.values())
        coverages = (per_cent(runs[:, 1]) for runs in trial.values())
        scores = [f"{100 * b:+.0f}, {c}" for b, c in zip(biases, coverages, strict=True)]
        row(
            way,
            share,
            *scores,
            *alarms(partial(pool.split, ways[way], share=share), 1, splits // 4),
        )


if __name__ == "__main__":
    for study in (plans, further, check, mutants):
        if study.__name__ in sys.argv[1:] or not sys.argv[1:]:
            study()
