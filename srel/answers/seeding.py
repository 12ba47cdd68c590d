"""How many real faults there are, judging by the seeded ones."""

import math
from types import SimpleNamespace

from srel import seeding
from srel.answers.answer import Answer
from srel.answers.constancy import Verdict, verdict
from srel.errors import cautions_in
from srel.records import SeedingLog
from srel.seeding import Estimate
from srel.wording import (
    count,
    number,
    percent,
    span,
    whole,
)

Interval = tuple[float, float]


def seeded_faults(
    log: SeedingLog, *, theta: float | None = 1.0, confidence_level: float = 0.95
) -> Answer:
    """The real faults remaining, and how far the answer leans on θ.

    >>> import srel
    >>> srel.answers.seeded_faults(srel.load("simulated-log")).headline
    'About 81 real faults remain; with 95% confidence, 45 to 135.'
    """
    fit, constancy = seeding.estimate(log, theta=theta), verdict(log, theta)
    return of_fit(fit, constancy, confidence_level=confidence_level).about(log)


def of_fit(fit: Estimate, constancy: Verdict, *, confidence_level: float = 0.95) -> Answer:
    interval = fit.confidence_interval(confidence_level)
    details = [totals(fit, interval, confidence_level), about_theta(fit, confidence_level)]
    if fit.theta_known and 0 < fit.remaining_faults < math.inf and 1e-6 < fit.theta < 1e6:
        harder, easier = seeding.sensitivity(
            fit.log, (fit.theta / 2, fit.theta * 2), points=2
        ).faults
        details[1] += (
            f" Half that θ would make the total {whole(harder)}, and twice it {whole(easier)}. "
            "The seeding-sensitivity report allows for a range of θ."
        )
    details.append("The count covers only faults of the kinds that were seeded.")
    return Answer(
        headline(fit, interval, confidence_level),
        details,
        warnings(fit, constancy, confidence_level),
        results(fit, interval, confidence_level) | constancy.results,
        fit.notes,
        basis=SimpleNamespace(fit=fit, constancy=constancy),
    )


def headline(fit: Estimate, interval: Interval, confidence_level: float, proviso: str = "") -> str:
    """The faults remaining, in one sentence."""
    level, left = percent(confidence_level, 6), span(interval, less=fit.log.real_found)
    if math.isinf(fit.faults):
        cause = (
            "No seeded fault has been found yet, so"
            if not fit.log.seeded_found
            else "With θ unknown,"
        )
        return f"{cause} this log gives no estimate of the real faults, and no upper limit."
    best = {
        0: "The best estimate is that no real fault remains",
        1: "About 1 real fault remains",
    }.get(round(fit.remaining_faults), f"About {whole(fit.remaining_faults)} real faults remain")
    if math.isinf(interval[1]):
        return f"{best}, but at {level} confidence this log puts no upper limit on them."
    if left == "0":
        return f"With {level} confidence, no real fault remains{proviso}."
    return f"{best}; with {level} confidence, {left}{proviso}."


def totals(fit: Estimate, interval: Interval, confidence_level: float) -> str:
    """What was found, and the total that it points to."""
    log, level = fit.log, percent(confidence_level, 6)
    found = (
        f"Testing found {count(log.real_found, 'real fault')}, and {number(log.seeded_found)} of "
        f"the {number(log.seeded)} seeded."
    )
    if math.isinf(fit.faults):
        return f"{found} With {level} confidence the real faults number {span(interval)}."
    return (
        f"{found} The estimated total of real faults, found and unfound, is {whole(fit.faults)}, "
        f"and its {level} interval is {span(interval)}."
    )


def about_theta(fit: Estimate, confidence_level: float) -> str:
    """The θ that was assumed, or what the log says of it."""
    meaning = "θ, the rate at which a real fault is found relative to a seeded one,"
    if fit.theta_known:
        return f"{meaning} is taken to be {number(fit.theta)}."
    return f"{meaning} was not given. {theta_found(fit, confidence_level)}"


def theta_found(fit: Estimate, confidence_level: float) -> str:
    """The estimate of θ and its interval."""
    if fit.status == "undetermined":
        return "The log says nothing about θ."
    low, high = fit.theta_interval(confidence_level)
    best = f"is {number(fit.theta, 3)}" if 0 < fit.theta < math.inf else "does not exist"
    return (
        f"The estimate of θ {best}, and its {percent(confidence_level, 6)} interval is "
        f"{number(low, 3)} to {number(high, 3)}."
    )


def warnings(fit: Estimate, constancy: Verdict, confidence_level: float) -> list[str]:
    """What a reader must know before trusting the headline."""
    cautions: list[str] = cautions_in(fit.notes)
    if fit.theta_known and cautions:  # each recommends Mills' interval
        log = fit.log
        counts = seeding.mills(log.real_found, log.seeded_found, log.seeded, theta=fit.theta)
        cautions[-1] += (
            f" It puts the total at {span(counts.confidence_interval(confidence_level))}."
        )
    return cautions + constancy.warnings


def results(fit: Estimate, interval: Interval, confidence_level: float) -> dict[str, object]:
    """The figures for the JSON. The two bounds are the ends of the two-sided `interval`."""
    log = fit.log
    theta_low, theta_high = (
        (None, None) if fit.theta_known else fit.theta_interval(confidence_level)
    )
    return {
        "n": log.n,
        "real_found": log.real_found,
        "seeded_found": log.seeded_found,
        "seeded": log.seeded,
        "faults": fit.faults,
        "lower_bound": interval[0],
        "upper_bound": interval[1],
        "remaining": fit.remaining_faults,
        "remaining_upper_bound": interval[1] - log.real_found,
        "standard_error": fit.standard_error,
        "status": fit.status,
        "confidence_level": confidence_level,
        "theta": fit.theta,
        "theta_estimated": not fit.theta_known,
        "theta_lower_bound": theta_low,
        "theta_upper_bound": theta_high,
    }
