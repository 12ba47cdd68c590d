"""Coverage of the capture-recapture intervals at 95%: simulated, on real sets, and on mutants."""

import os
from functools import partial
from pathlib import Path

import numpy as np

from srel import Findings, montecarlo, recapture
from srel.course import chapter9
from srel.recapture import classical
from tests.benchmarks.harness import heading, row
from tests.recapture import trials

RUNS = 300
# Faults, reviewers, the typical chance of a find, the spread of its logit, and what else differs.
SETTINGS = [
    *((40, 4, 0.3, spread, {}) for spread in (0, 1, 2)),
    *((400, 2, 0.3, spread, {}) for spread in (0, 1)),
    *((400, 6, 0.2, spread, {}) for spread in (0, 0.5, 1, 2, 3)),
    (400, 6, 0.2, 0, {"skill": 0}),
    (400, 6, 0.2, 1, {"skill": 1}),
    (5000, 30, 0.02, 1.5, {}),
    (400, 6, 0.2, 1.5, {"shape": "two kinds"}),
    (400, 6, 0.2, 1.5, {"shape": "long tail"}),
    (400, 6, 0.2, 1, {"clump": 5}),
    (400, 6, 0.2, 1, {"shape": "third unfindable"}),
]


def draw(faults, reviewers, chance, spread, other, rng, size):
    review = partial(trials.review, rng, faults, 2 * reviewers, chance, spread, **other)
    rows = [trials.outcome(review(), reviewers) for _ in range(size)]
    return {name: [each[name] for each in rows] for name in rows[0]}


def simulated():
    shares = ["at least", "interval", "one more", "as many again"]
    shares += ["chao", "jackknife", "chapman", "warned"]
    heading(
        f"Simulated reviews, {RUNS} runs each",
        *("Faults", "Reviewers", "Spread", "Other", *shares),
        *("Median low, estimate and high over the truth", "Next is new: said, seen"),
    )
    for seed, setting in enumerate(SETTINGS):
        runs = montecarlo.simulate(partial(draw, *setting), RUNS, rng=seed, chunk=100)
        next_new = runs["next new"].sum() / runs["next all"].sum()
        faults, reviewers, _, spread, other = setting
        row(
            *(faults, reviewers, spread, ", ".join(f"{k} {v}" for k, v in other.items())),
            *(f"{runs[name].mean():.1%}" if name in runs else "" for name in shares),
            ", ".join(f"{np.median(runs[name]):.2f}" for name in ("low", "estimate", "high")),
            f"{runs['chance new'].mean():.3f}, {next_new:.3f}",
        )


def floor_holds(faults, reviewers, chance, rng):
    findings = Findings(trials.review(rng, faults, reviewers, chance, 0))
    return {"held": findings.n + int(classical.least_unseen(findings).quantile(0.025)) <= faults}


def equal_faults():
    """The hardest case for "at least", and the formula behind it is cheap enough to run often."""
    heading(
        "The formula behind at least, on equal faults, 5,000 runs each",
        "Faults",
        "Reviewers",
        "Held",
    )
    for setting in ((40, 4, 0.3), (400, 2, 0.3), (400, 6, 0.2)):
        row(*setting[:2], f"{montecarlo.measure(partial(floor_holds, *setting), 5000)['held']:.3f}")


def real(reference):
    methods = ("mixture", "chao", "jackknife")
    heading("Real sets with a known total", "Set", "Found", "Truth", *methods)
    for name, (findings, truth) in trials.real_sets(reference).items():
        if truth:
            intervals = (
                recapture.estimate(findings, method=m).confidence_interval() for m in methods
            )
            cells = (
                f"{low:.0f} to {high:.0f}{'' if low <= truth <= high else ' (misses)'}"
                for low, high in intervals
            )
            row(name, findings.n, truth, *cells)

    columns = ("Held", "Mean width", "Mean found", "Mean of width over found")
    heading("Half of the reviewers forecast the other half", "Set", "Splits", *columns)
    means = {}
    for name in trials.MATRICES:
        marks = trials.matrix(reference, name)
        splits = trials.halves(marks.shape[1], 300)
        held, width, found = np.transpose([trials.foretell(marks, seen) for seen in splits])
        means[name] = np.mean([held, width, found, width / found], axis=1)
        row(name, len(splits), *(f"{value:.3f}" for value in means[name]))
    for label, names in (("Software", trials.SOFTWARE), ("All", trials.MATRICES)):
        row(label, "", *(f"{value:.3f}" for value in np.mean([means[n] for n in names], axis=0)))


def mutants():
    heading(
        f"Mutants: 400 real faults and 10 rounds, {RUNS} draws each",
        *("Inputs", "Median found", *chapter9.METHODS, "At least", "As many again"),
    )
    batches = chapter9.load_batches()
    for inputs in (100, 300, 1000):
        runs, cells = batches.contest(inputs, RUNS, rng=inputs), []
        for method in chapter9.METHODS:
            low, _, high = runs[method].T
            typical = "{:.0f} to {:.0f}".format(*np.median([low, high], axis=1))
            cells.append(f"{np.mean((low <= 400) & (high >= 400)):.1%} ({typical})")
        at_least = np.mean(runs["Overlap: default"][:, 0] <= 400)
        row(
            inputs,
            np.median(runs["Found"]),
            *cells,
            f"{at_least:.1%}",
            f"{runs['Forecast'].mean():.1%}",
        )


if __name__ == "__main__":
    if folder := os.environ.get("SREL_REFERENCE"):
        real(Path(folder))
    mutants()
    simulated()
    equal_faults()
