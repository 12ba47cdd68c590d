"""Does the model describe these failures well enough for a chart's limits to hold?

A burst bends the fitted curve towards itself, which both hides it and makes a good model look
bad. So stretches that stand out are set aside, and the model is fitted and checked on the rest.
"""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray
from scipy import special

from srel import growth
from srel.errors import DataError
from srel.records import FailureTimes, Floats

LEVEL = 0.01
_DEGREE = 5  # of the polynomials that look for a trend
_RIVALS = ("log_linear", "weibull")  # between them they rise, fall and peak
_MOST_STRETCHES, _MOST_SHARE = 4, 0.3  # with more set aside, it is the model that is wrong


@dataclass(frozen=True)
class FitCheck:
    """Two tests of the model, on the failures that it was fitted to.

    `trend_p_value` is small if the failure rate drifts away from the curve, and `spread_p_value`
    if the points scatter more than chance allows, or less. `set_aside` gives the first and last
    failure of each burst or quiet spell that the fit and the tests leave out. `rival` names a
    model that fits clearly better, if one of the two tried does.
    """

    trend_p_value: float
    spread_p_value: float
    set_aside: tuple[tuple[int, int], ...]
    rival: str | None

    @property
    def p_value(self) -> float:
        """The two tests as one (Bonferroni)."""
        return min(1.0, 2 * self.trend_p_value, 2 * self.spread_p_value)

    @property
    def fits(self) -> bool:
        """Whether the model passes at the 1% level."""
        return self.p_value >= LEVEL


def kept_gaps(n: int, set_aside: tuple[tuple[int, int], ...]) -> NDArray[np.bool_]:
    """Which of `n` gaps lie outside the stretches."""
    kept = np.ones(n, dtype=bool)
    for first, last in set_aside:
        kept[first - 1 : last] = False
    return kept


def spliced(times: Floats, kept: NDArray[np.bool_]) -> Floats:
    """Time 0 and each failure's time, on a clock that stops during the gaps not kept."""
    return np.append(0.0, times if kept.all() else np.cumsum(np.diff(times, prepend=0.0) * kept))


def check_fit(fit: growth.Fit, times: Floats, model: growth.Model, order: int) -> FitCheck:
    """Check `fit`, which is that of `model` to `times`. These must hold no ties."""
    n, size = times.size, 1 + len(model.shape)
    kept, rest, best = np.ones(n, dtype=bool), times, None
    for tries_left in range(_MOST_STRETCHES, -1, -1):
        rises = np.maximum(fit.rise(np.append(0.0, rest[:-1]), rest), 1e-12)
        leads = _leads(fit)
        chances = {
            name: special.chdtrc(len(growth.MODELS[name].shape), 2 * max(lead, 0))
            for name, lead in leads.items()
        }
        rival = max(leads, key=leads.__getitem__, default="")
        check = FitCheck(
            trend_p_value=float(min(1, 2 * min(_smooth_test(rises), *chances.values(), 1))),
            spread_p_value=_spread_test(rises, order, size),
            set_aside=_merged(kept),
            rival=rival if chances.get(rival, 1) < LEVEL else None,
        )
        best = check if best is None or check.fits else best

        longest = int(_MOST_SHARE * n) - (n - rest.size) if tries_left else 0
        tried = [found for s in _unusual(rises, longest) if (found := _without(s, rest, model))]
        if not tried:
            break
        height, refit, stretch = max(tried, key=lambda found: found[0])
        # The search has a price, which chance alone meets on about one healthy record in 70. And a
        # stretch must beat every rival curve, or it would only be patching a wrong one.
        price = max([math.log(n) + 4.5, *(lead + 4 for lead in leads.values())])
        if height - fit.log_likelihood < price:
            break
        kept[np.flatnonzero(kept)[stretch]] = False
        fit, rest = refit, spliced(times, kept)[1:][kept]
    assert best is not None
    return best


def _leads(fit: growth.Fit) -> dict[str, float]:
    """By how much each rival model's log-likelihood exceeds that of `fit`."""
    leads = {}
    for name in _RIVALS:
        if name != fit.model:
            with suppress(DataError):
                leads[name] = growth.fit(fit.data, name).log_likelihood - fit.log_likelihood
    return leads


def _without(
    stretch: slice, times: Floats, model: growth.Model
) -> tuple[float, growth.Fit, slice] | None:
    """The log-likelihood if the stretch has a constant rate of its own, and the fit to the rest."""
    kept = np.ones(times.size, dtype=bool)
    kept[stretch] = False
    try:
        refit = growth.fit(FailureTimes(spliced(times, kept)[1:][kept]), model)
    except DataError:
        return None
    gaps = np.diff(times, prepend=0.0)[stretch]
    own = -gaps.size * (math.log(max(gaps.mean(), 1e-15 * times[-1])) + 1)
    return refit.log_likelihood + own, refit, stretch


def _merged(kept: NDArray[np.bool_]) -> tuple[tuple[int, int], ...]:
    edges = np.flatnonzero(np.diff(kept, prepend=True, append=True)).tolist()
    return tuple((start + 1, stop) for start, stop in zip(edges[::2], edges[1::2], strict=True))


def _unusual(rises: Floats, longest: int) -> list[slice]:
    """The burst and the quiet spell that most want a rate of their own, by likelihood ratio."""
    n, total = rises.size, np.append(0.0, rises.cumsum())
    best = [math.log(n) - 2] * 2  # well short of the price, as the fit has bent towards them
    found, size = {}, 1
    while size <= longest:
        step = 1 + size // 24
        first = (n - size) % step  # so that the latest failures are always among those tried
        share = (total[first + size :: step] - total[first:-size:step]) / total[-1]
        # A few short gaps cannot bend the fit, but a single long one can.
        for side, i in enumerate((share.argmax(), share.argmin())[: 1 if size < 6 else 2]):
            part = min(max(share[i], 1e-15), 1 - 1e-15)
            ratio = size * math.log(size / n / part)
            ratio += (n - size) * math.log((1 - size / n) / (1 - part))
            if ratio > best[side]:
                best[side], found[side] = ratio, slice(first + i * step, first + i * step + size)
        size += step
    return list(found.values())


def _smooth_test(rises: Floats) -> float:
    """Neyman's test that m(tᵢ)/m(tₙ) are uniform.

    Like the tests against rivals, it takes no credit for fitted parameters: it errs to passing.
    """
    places = rises.cumsum()[:-1] / rises.sum()
    terms = legendre.legvander(2 * places - 1, _DEGREE).sum(axis=0) ** 2
    smooth = (terms * (2 * np.arange(_DEGREE + 1) + 1))[1:].sum() / places.size
    return float(special.chdtrc(_DEGREE, smooth))


def _spread_test(rises: Floats, order: int, parameters: int) -> float:
    """Bartlett's test of the groups' spread, by a Gamma law with its exact mean and variance."""
    size = min(max(rises.size // 10, 1), order)
    count = rises.size // size
    groups = rises[: count * size].reshape(count, size).sum(axis=1)
    spread = max(math.log(groups.mean()) - np.log(groups).mean(), 0.0)
    mean = special.digamma(count * size) - math.log(count) - special.digamma(size)
    variance = special.polygamma(1, size) / count - special.polygamma(1, count * size)
    shape = mean**2 / variance * max(count - parameters, 1) / (count - 1)
    tails = (
        tail(shape, spread * mean / variance) for tail in (special.gammainc, special.gammaincc)
    )
    return float(2 * min(tails))
