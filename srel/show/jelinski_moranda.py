"""Chapter 1's answer and figures."""

import math
from collections.abc import Sequence

import numpy as np

from srel import growth, jelinski_moranda
from srel.jelinski_moranda import Fit, ModelCheck
from srel.records import FailureTimes
from srel.show.figures import COLOURS, Picture, figure, mark_infinite, picture
from srel.show.markup import Answer, Text, stack, text, warning
from srel.wording import count, duration, number, percent, rate, time_label

_MISFIT = (
    "These data do not follow the Jelinski-Moranda model, so the figures here may be well off, "
    "and too low if some faults are much harder to trigger than others. The release-decision "
    "report tries other models."
)
_SPEEDING = (
    "Failures are becoming more frequent, which this model cannot describe. Its failure rate is "
    "only the average so far, and the present one is higher. See the release-decision report."
)
_CLEAN = (
    "That no fault remains holds only if all were equally easy to find. A hard one would have "
    "left no trace yet: confirm it by running without a failure."
)


def answer(
    fit: Fit, check: ModelCheck, *, confidence_level: float = 0.95, horizon: float | None = None
) -> Answer:
    """Faults remaining, the present failure rate, and the chance of a clean run of `horizon`."""
    data, level = fit.data, percent(confidence_level, 6)
    horizon = horizon or float(f"{data.end / fit.n:.2g}")
    bound, worst_rate = fit.upper_bound(confidence_level), fit.failure_rate_bound(confidence_level)
    chance, worst_chance = fit.reliability(horizon), math.exp(-worst_rate * horizon)
    now = f"is about {rate(fit.failure_rate, data)}" if fit.failure_rate else "is estimated as 0"
    worst = f"at worst {rate(worst_rate, data)}" if worst_rate else "and so is its upper bound"
    details = [
        f"Testing found {count(fit.n, 'fault')} in {duration(data.end, data)}. "
        + _total(fit, bound, level),
        f"The failure rate now {now}; with {level} confidence, {worst}."
        if worst_rate
        else "With no fault left, the model expects no further failure.",
    ]
    speeding = growth.laplace(data).verdict == "worsening"
    if speeding:
        del details[1]
    elif worst_rate:
        estimated = f"about {percent(chance, 2)}, and " if fit.failure_rate else ""
        details.append(
            f"The chance of running for {duration(horizon, data)} with no failure is {estimated}"
            f"at least {percent(worst_chance, 2)} with {level} confidence."
        )
    details.append("This holds for use like the testing, and counts only faults that it can find.")
    results = {
        "n": fit.n,
        "faults": fit.faults,
        "upper_bound": bound,
        "remaining": fit.remaining_faults,
        "remaining_upper_bound": bound - fit.n,
        "confidence_level": confidence_level,
        "highest_finite_confidence": fit.highest_finite_confidence,
        "faults_continuous": fit.faults_continuous,
        "zeta": fit.zeta,
        "rate": fit.rate,
        "failure_rate": fit.failure_rate,
        "failure_rate_upper_bound": worst_rate,
        "horizon": horizon,
        "reliability": chance,
        "reliability_lower_bound": worst_chance,
        "model_fits": check.fits,
        "model_p_value": check.p_value,
    }
    cautions = {_SPEEDING: speeding, _MISFIT: not (check.fits or speeding), _CLEAN: bound == fit.n}
    warnings = [*(sentence for sentence, applies in cautions.items() if applies), *check.notes]
    return Answer(_headline(fit, bound, level), details, warnings, results, fit.notes + check.notes)


def _headline(fit: Fit, bound: float, level: str) -> str:
    if math.isinf(fit.faults):
        return "Failures are not slowing down, so these data put no upper limit on the faults."
    best = {0: "The best estimate is that no fault remains", 1: "About 1 fault remains"}.get(
        int(fit.remaining_faults), f"About {count(fit.remaining_faults, 'fault')} remain"
    )
    if math.isinf(bound):
        return f"{best}, but at {level} confidence these data put no upper limit on the faults."
    if bound == fit.n:
        return f"With {level} confidence, no fault remains."
    return f"{best}; with {level} confidence, no more than {number(bound - fit.n)}."


def _total(fit: Fit, bound: float, level: str) -> str:
    if math.isinf(fit.faults):
        return "More testing is needed before the total can be estimated."
    total = f"The estimated total, found and unfound, is {number(fit.faults)}"
    if math.isinf(bound):
        highest = math.floor(1000 * fit.highest_finite_confidence) / 1000
        return f"{total}. An upper bound on it exists only up to {percent(highest)} confidence."
    return f"{total}, and its {level} upper bound is {number(bound)}."


def verdict(fit: Fit, check: ModelCheck) -> Text:
    """The check of the model in words, and the fit's own notes."""
    share = f"(p = {number(check.p_value, 2)})"
    if check.fits:
        opening = text(
            f"The data stray from the fitted curve no more than chance explains {share}. "
            "That is no proof of the model, but gives no reason to reject it."
        )
    else:
        opening = warning(
            f"The data stray from the fitted curve more than chance explains {share}."
        )
    return stack(opening, text(*check.notes, *fit.notes))


def progress(fit: Fit, *, confidence_level: float = 0.95) -> Picture:
    """Failures against time, with the fitted curve, the estimate and the bound."""
    data, bound = fit.data, fit.upper_bound(confidence_level)
    title = (
        "Failures are not slowing down, so the count has no ceiling in sight"
        if math.isinf(fit.faults)
        else f"The fitted count of failures climbs towards {number(fit.faults)}"
    )
    ax = figure(title, time_label(data), "Failures so far")
    ax.step([0, *data.times, data.end], [*range(fit.n + 1), fit.n], where="post", label="Observed")
    t = np.linspace(0, 1.3 * data.end, 200)
    ax.plot(t, fit.mean(t), label="Fitted model")
    top = 1.08 * max(fit.mean(t[-1]), *(x for x in (fit.n, fit.faults, bound) if x < 4 * fit.n))
    for row, (name, value, colour, style) in enumerate(
        [
            (f"{percent(confidence_level, 6)} bound", bound, COLOURS["black"], ":"),
            ("Estimated total", fit.faults, COLOURS["green"], "-."),
        ]
    ):
        label = f"{name}: {number(value)}"
        if value <= top:
            ax.axhline(value, color=colour, linestyle=style, label=label)
        else:
            mark_infinite(ax, (0.04 + 0.04 * row) * t[-1], colour=colour, label=label)
    ax.set(xlim=(0, t[-1]), ylim=(0, top))
    return picture(ax, f"Failures counted against time, with the fitted curve. {title}.")


def confidence(fit: Fit, *, confidence_level: float = 0.95) -> Picture:
    """The confidence that no more than so many faults remain."""
    bound, ceiling = fit.upper_bound(confidence_level) - fit.n, fit.highest_finite_confidence
    level = percent(confidence_level, 6)
    finite = math.isfinite(bound)
    title = (
        f"Confidence reaches {level} at {count(bound, 'remaining fault')}"
        if finite
        else f"Confidence never reaches {level}, however many faults we allow"
    )
    ax = figure(title, "Faults remaining, at most", "Confidence (%)")
    start = fit.upper_bound(0.001) - fit.n if finite and fit.n > 1000 else 0
    stop = start + 1.6 * (bound - start) + 5 if finite else 10 * fit.n
    grid = np.unique(np.round(start + (stop - start) * np.linspace(0, 1, 40) ** 1.5))
    ax.plot(
        grid, [100 * fit.confidence_in(fit.n + k) for k in grid], marker=".", label="Confidence"
    )
    ax.axhline(
        100 * confidence_level, color=COLOURS["red"], linestyle="--", label=f"{level} wanted"
    )
    ax.axhline(
        100 * ceiling, color=COLOURS["grey"], linestyle=":", label="The most these data give"
    )
    if finite:
        ax.axvline(bound, color=COLOURS["black"], linewidth=0.8)
    ax.set_ylim(0, 104)
    ax.locator_params(axis="x", integer=True)
    return picture(ax, f"Confidence rising with the number of faults allowed. {title}.")


def history(
    data: FailureTimes, stops: Sequence[int], *, title: str, by_time: bool = False, top: int = 130
) -> Picture:
    """The estimate and its 70% and 95% bounds, had testing stopped at each of `stops` failures."""
    fits = [jelinski_moranda.fit(data.first(n)) for n in stops]
    x = np.array([fit.data.end if by_time else fit.n for fit in fits])
    ax = figure(title, time_label(data) if by_time else "Failures seen", "Total faults", height=4.3)
    series = [
        ("95% bound", "+", COLOURS["red"], [fit.upper_bound(0.95) for fit in fits]),
        ("70% bound", "o", COLOURS["green"], [fit.upper_bound(0.7) for fit in fits]),
        ("Estimate", "x", COLOURS["blue"], [fit.faults for fit in fits]),
    ]
    for row, (label, marker, colour, values) in enumerate(series):
        shown = np.array(values) <= top
        y = np.array(values)[shown]
        ax.plot(x[shown], y, marker, color=colour, fillstyle="none", label=label)
        mark_infinite(ax, x[~shown], colour=colour, row=row)
    ax.plot(x, list(stops), color=COLOURS["grey"], linestyle="-", label="Found so far")
    mark_infinite(ax, [np.nan], colour=COLOURS["black"], label=f"Above {top}, or infinite")
    ax.set_ylim(0, 1.22 * top)
    return picture(
        ax, f"Estimates and bounds as testing goes on; arrows are off the scale. {title}."
    )
