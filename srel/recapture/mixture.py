"""The default model: unequal faults and unequal reviewers, weighed by Bayes' rule on a grid.

A fault of ease λ escapes a reviewer who has a share b of the team's skill with chance exp(−λb),
and so escapes the whole team with chance exp(−λ). Over the faults, log λ is normal, but for a
share of hard faults that lie a factor of ten lower. The data cannot choose among such
populations, so every one on a grid is weighed by how well it explains the numbers found once,
twice and so on. The prior on the number of faults is 1/N, so under each population the number
still hidden is negative binomial. Nothing is simulated.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import betainc, betaincinv, binom, chdtri, xlogy

from srel.records import Findings, Floats
from srel.search import first_whole

_LOG_EASE = np.linspace(-12, 14, 261)
_EASE = np.exp(_LOG_EASE)
_MISSED = np.exp(-_EASE)
_TRIAL_SKILLS = np.geomspace(1e-9, 1, 300)

# The populations, and the prior. docs/overlap.md says on which records these were chosen.
_CENTRES = np.linspace(-4, 6, 101)
_SPREADS = np.linspace(0, 3, 16)
_HARD_SHARES = np.linspace(0, 0.5, 6)
_USUAL_SPREAD = 1.2
_HARD_SHIFT = 2.3  # log 10

# With few reviewers, their own scatter says little. So we count as if we had also seen some more,
# whose skills had this squared coefficient of variation, and whose findings were not clumped.
_USUAL_SKILL_VARIANCE, _SKILL_PRIOR, _CLUMP_PRIOR = 0.25, 2, 4

_RARE = 10  # faults found more often than this say nothing about those that nobody found
_MOST_TRUSTED = 1000  # more faults would tell populations apart more finely than the grid can
_POINTS = 1000  # populations that stand for the posterior


@dataclass(frozen=True, eq=False)
class Mixture:
    """The posterior, as equally likely populations.

    `hidden` has a row for each: the unfound faults at each ease, for every rare fault found.
    `dispersion` is how many faults count as one independent observation: 1 if the model holds.
    """

    hidden: Floats
    rare: float
    dispersion: float
    occasions: int
    skill_variance: float

    def remaining(self, share: float) -> float:
        """A quantile of the number of faults that nobody found."""
        return self._quantile(self.hidden.sum(axis=1), share)

    def new_faults(self, reviewers: int, tail: float) -> tuple[float, float, float]:
        """The mean number that more reviewers would add, and the quantiles that cut off `tail`."""
        # Multiples of two irrational numbers fill the unit square more evenly than random ones.
        first, second = np.outer([2**0.5, (1 + 5**0.5) / 2], np.arange(1, _POINTS + 1)) % 1
        freedom = self.occasions - 1 + _SKILL_PRIOR
        variance = np.minimum(self.skill_variance * freedom / chdtri(freedom, first), 1)
        # Skills are gamma variables, so the newcomers' share of everyone's skill is a beta one.
        old = betaincinv(self.occasions / variance, reviewers / variance, 1 - second)
        ratios = np.sum(self.hidden * -np.expm1(-np.outer(1 / old - 1, _EASE)), axis=1)
        low, high = self._quantile(ratios, tail), self._quantile(ratios, 1 - tail)
        return self.rare * float(ratios.mean()), low, high

    def _quantile(self, ratios: Floats, share: float) -> float:
        """Of a count whose mean, under each population, is the rare faults times its ratio."""
        ratios = np.maximum(ratios, 1e-12)
        chance = 1 / (self.dispersion * (1 + ratios))
        size = self.rare * ratios * chance / (1 - chance)
        return first_whole(lambda count: betainc(size, count + 1, chance).mean() >= share)


def fit(findings: Findings) -> Mixture:
    """The posterior, from at least one fault and two reviewers."""
    occasions, counts = findings.occasions, findings.frequencies[:_RARE].astype(float)
    if not counts.any():  # no fault is rare: err on the safe side, as if one had just been
        counts[-1] = 1
    times = np.arange(counts.size + 1)[:, None]
    each = _EASE / occasions
    chances = binom(occasions, times) * (-np.expm1(-each)) ** times
    chances *= np.exp(-each * (occasions - times))
    clumping, skill_variance = 1.0, _USUAL_SKILL_VARIANCE
    if findings.found_by is not None:
        chances, clumping, skill_variance = _allow_for_reviewers(findings, counts, chances)
    weights, dispersion = _posterior(counts, chances, clumping)

    populations, _ = _populations()
    rare = populations @ chances[1:].sum(axis=0)
    # Evenly spaced quantiles of the posterior, in order of the faults that they leave hidden.
    order = np.argsort(populations @ _MISSED / rare, kind="stable")
    chosen = order[np.searchsorted(weights[order].cumsum(), (np.arange(_POINTS) + 0.5) / _POINTS)]
    hidden = populations[chosen] * _MISSED / rare[chosen, None]
    return Mixture(hidden, float(counts.sum()), dispersion, occasions, skill_variance)


@cache
def _populations() -> tuple[Floats, Floats]:
    """A row for each population: its share of faults at each ease. And their log prior weights."""
    centre, spread, hard = (
        grid.reshape(-1, 1) for grid in np.meshgrid(_CENTRES, _SPREADS, _HARD_SHARES)
    )

    def bell(middle: Floats) -> Floats:
        distance = (_LOG_EASE - middle) / np.maximum(spread, 0.01)
        heights = np.exp(-(distance**2) / 2) * (np.abs(distance) < 10)
        return heights / heights.sum(axis=1, keepdims=True)

    shares = (1 - hard) * bell(centre) + hard * bell(centre - _HARD_SHIFT)
    prior = np.exp(-((spread / _USUAL_SPREAD) ** 2) / 2)
    prior *= np.where(hard, 1, _HARD_SHARES.size - 1)  # even odds that there are no hard faults
    prior *= np.sqrt(1 - shares @ _MISSED)[:, None]  # a search seldom misses nearly everything
    return shares, np.log(prior.ravel())


def _posterior(counts: Floats, chances: Floats, clumping: float) -> tuple[Floats, float]:
    """Each population's weight, and the dispersion. Row i of `chances` is that of i finders."""
    populations, log_prior = _populations()
    expected = populations @ chances[1:].T + 1e-300
    log_likelihood = np.log(expected / expected.sum(axis=1, keepdims=True)) @ counts
    # If even the best population fits badly, the faults cannot all be independent evidence.
    shortfall = xlogy(counts, counts / counts.sum()).sum() - log_likelihood.max()
    misfit, excess = float(shortfall) / (counts.size - 1), counts.sum() / _MOST_TRUSTED
    dispersion = float(max(1, clumping, misfit - excess))
    log_weights = log_prior + log_likelihood / max(dispersion, misfit, excess)
    weights = np.exp(log_weights - log_weights.max())
    return weights / weights.sum(), dispersion


def _allow_for_reviewers(
    findings: Findings, counts: Floats, chances: Floats
) -> tuple[Floats, float, float]:
    """The chances of each number of finders, the clumping, and the variance of the skills."""
    found_by, occasions = findings.found_by, findings.occasions
    assert found_by is not None
    rare_found = found_by[np.count_nonzero(found_by, axis=1) <= _RARE].sum(axis=0)
    would_find = -np.expm1(-np.outer(_TRIAL_SKILLS, _EASE))
    skills = np.full(occasions, 1 / occasions)
    # A fit gives the rare faults at each ease. A reviewer's skill is the one that would find as
    # many of those as this reviewer did. That improves the fit, and so on until it settles.
    for _ in range(20):
        faults = _posterior(counts, chances, 1.0)[0] @ _populations()[0]
        faults *= chances.sum(axis=0) * (counts.sum() + 1) / (faults @ chances[1:].sum(axis=0))
        before, skills = skills, np.interp(rare_found + 0.5, would_find @ faults, _TRIAL_SKILLS)
        skills /= skills.sum()
        chances = _chances_of_finders(skills, counts.size)
        if np.abs(skills - before).sum() < 0.01:
            break
    scatter = np.sum((occasions * skills - 1) ** 2) + _SKILL_PRIOR * _USUAL_SKILL_VARIANCE

    # If faults are found in clumps, some reviewers have far more to themselves than is their due.
    alone = findings.found_alone
    due = (np.exp(-np.outer(1 - skills, _EASE)) - _MISSED) @ faults
    due *= alone.sum() / due.sum()
    chi_square = np.sum((alone - due) ** 2 / np.maximum(due, 0.5))
    clumping = (chi_square + _CLUMP_PRIOR) / (occasions - 1 + _CLUMP_PRIOR)
    return chances, float(clumping), float(scatter / (occasions - 1 + _SKILL_PRIOR))


def _chances_of_finders(skills: Floats, most: int) -> Floats:
    """At each ease, the chances of 0 to `most` finders, built up one reviewer at a time."""
    chances = np.zeros((most + 1, _EASE.size))
    chances[0] = 1
    for skill in skills:
        finds = -np.expm1(-_EASE * skill)
        chances[1:] += finds * (chances[:-1] - chances[1:])
        chances[0] *= 1 - finds
    return chances
