"""Records with a known truth, and how the estimates fare on them. Tests and the study share it."""

import itertools
import json
import math

import numpy as np
from scipy.special import expit, logit

from srel import Findings, recapture

SOFTWARE = [
    "wohlin1995_g1",
    "wohlin1995_g2",
    "myers1978_spec_testers",
    "myers1978_walkthrough_teams",
    "eick1992",
]
MATRICES = [*SOFTWARE, "snowshoe_hares", "cottontails"]


def matrix(reference, name):
    """A reference matrix, with its rows of zeros."""
    path = reference / "recapture" / f"{name}.csv"
    return np.loadtxt(path, delimiter=",", skiprows=1)[:, 1:].astype(bool)


def real_sets(reference):
    """Each reference set's findings, and its known total or None."""
    listed = json.loads((reference / "recapture" / "frequencies.json").read_text())
    sets = {
        name: (
            Findings.from_frequencies(given["found_exactly_k_times"], given["occasions"]),
            given["known_total"],
        )
        for name, given in listed.items()
    }
    for name in MATRICES:
        marks = matrix(reference, name)
        total = len(marks) if name in SOFTWARE[:4] else sets.get(name, (None, None))[1]
        sets[name] = Findings(marks), total
    return sets


def halves(reviewers, most):
    """Every choice of half of the reviewers, or `most` random ones if there are more."""
    if math.comb(reviewers, reviewers // 2) <= most:
        return list(map(list, itertools.combinations(range(reviewers), reviewers // 2)))
    rng = np.random.default_rng(0)
    return [rng.permutation(reviewers)[: reviewers // 2] for _ in range(most)]


def foretell(marks, seen):
    """Fit the columns `seen`, and forecast the others: whether it held, its width, the found."""
    findings = Findings(marks[:, seen])
    low, high = recapture.estimate(findings).forecast(marks.shape[1] - len(seen))
    return low <= marks.any(axis=1).sum() - findings.n <= high, high - low, findings.n


def review(rng, faults, reviewers, chance, spread, *, shape="normal", skill=0.4, clump=1):
    """A simulated matrix. Ease and skill add on the logit scale, which is not srel's model."""
    groups = (faults // clump, 1)
    ease = {
        "normal": lambda: rng.normal(size=groups),
        "two kinds": lambda: rng.choice([-1, 1], size=groups),
        "long tail": lambda: math.log(2) - rng.exponential(size=groups),
        "third unfindable": lambda: np.where(
            rng.random(groups) < 1 / 3, -99, rng.normal(size=groups)
        ),
    }[shape]()
    chances = expit(logit(chance) + spread * ease + skill * rng.normal(size=reviewers))
    return np.repeat(rng.random(chances.shape) < chances, clump, axis=0)


def outcome(marks, reviewers):
    """How the methods fare when they see the first `reviewers` columns of a complete matrix."""
    findings, truth = Findings(marks[:, :reviewers]), len(marks)
    fit = recapture.estimate(findings)
    low, high = fit.confidence_interval()
    scores = {"at least": low <= truth, "interval": low <= truth <= high}
    for method in ("chao", "jackknife", "chapman")[: 2 + (reviewers == 2)]:
        least, most = recapture.estimate(findings, method=method).confidence_interval()
        scores[method] = least <= truth <= most
    for name, more in (("one more", 1), ("as many again", reviewers)):
        least, most = fit.forecast(more)
        scores[name] = least <= marks[:, : reviewers + more].any(axis=1).sum() - findings.n <= most
    next_finds = marks[:, reviewers]
    return scores | {
        "low": low / truth,
        "estimate": fit.faults / truth,
        "high": high / truth,
        "warned": fit.dispersion >= 2,
        "chance new": fit.chance_new,
        "next new": np.sum(next_finds & ~marks[:, :reviewers].any(axis=1)),
        "next all": next_finds.sum(),
    }
