"""Chapter 2's answer and figures, and the wording that chapter 3 shares."""

import math

import numpy as np
from matplotlib.axes import Axes

from srel import seeding
from srel.errors import Caution
from srel.records import Floats, SeedingLog
from srel.seeding import Estimate
from srel.show.figures import COLOURS, Picture, figure, mark_infinite, picture
from srel.show.markup import Answer, Text, table
from srel.show.seeding_constancy import Verdict
from srel.wording import count, number, percent

Interval = tuple[float, float]


def answer(fit: Estimate, constancy: Verdict, *, confidence_level: float = 0.95) -> Answer:
    """The real faults remaining, and how far the answer leans on θ."""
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
    )


def whole(faults: float) -> str:
    """An estimate, to the nearest fault."""
    return number(round(faults) if math.isfinite(faults) else faults)


def span(interval: Interval, *, less: int = 0) -> str:
    """The whole numbers in an interval, as words."""
    low, high = math.ceil(interval[0] - 1e-9) - less, interval[1] - less
    if math.isinf(high):
        return f"{number(low)} or more"
    top = max(math.floor(high + 1e-9), low)
    return f"{number(low)} to {number(top)}" if top > low else number(low)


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
    cautions: list[str] = [note for note in fit.notes if isinstance(note, Caution)]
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


def methods(fit: Estimate, *, confidence_level: float = 0.95) -> Text:
    """The total by each method. Those that need a θ use 1 if none was given."""
    log, theta = fit.log, fit.theta if fit.theta_known else 1.0
    unit = seeding.estimate(log, theta=theta, weights="unit")
    counts = seeding.mills(log.real_found, log.seeded_found, log.seeded, theta=theta)
    assumed = "" if fit.theta_known else ", if θ is 1"

    def wald(result: Estimate) -> str:
        if math.isinf(result.standard_error):
            return "none"
        return " to ".join(map(whole, result.confidence_interval(confidence_level, method="wald")))

    rows = [
        (
            "Likelihood ratio (the answer above)",
            fit,
            span(fit.confidence_interval(confidence_level)),
        ),
        ("Optimal weight, Wald interval", fit, wald(fit)),
        (f"Unit weight, Wald interval{assumed}", unit, wald(unit)),
    ]
    lines = [(name, result.faults, ends) for name, result, ends in rows]
    exact = span(counts.confidence_interval(confidence_level))
    lines.append((f"Mills: final counts alone, exact interval{assumed}", counts.faults, exact))
    heading = f"{percent(confidence_level, 6)} interval"
    return table([{"Method": a, "Real faults in all": whole(b), heading: c} for a, b, c in lines])


def progress(fit: Estimate, *, confidence_level: float = 0.95, truth: int | None = None) -> Picture:
    """The estimate and its interval, had testing stopped earlier."""
    log = fit.log
    times = np.arange(log.n) if log.times is None else log.times
    points = 40 if fit.theta_known and log.n < 5000 else 12
    stops = np.zeros(1, np.intp)
    if log.n:  # stop only where a tie ends
        wanted = times[np.linspace(0, log.n - 1, points + 1)[1:].astype(int)]
        stops = np.unique(np.searchsorted(times, wanted, side="right"))
    logs = seeding.Logs.of(
        SeedingLog(log.is_seeded[:n], log.seeded, times=times[:n]) for n in stops
    )
    many = seeding.estimate_many(logs, theta=fit.theta if fit.theta_known else None)
    low, high = many.confidence_interval(confidence_level)
    title = f"The interval for the real faults now stands at {span((low[-1], high[-1]))}"
    ax = figure(title, "Detections so far, real and seeded", "Real faults in all", height=4.1)
    anchors = [
        x for x in (low[-1], fit.faults, min(high[-1], 3 * fit.faults), truth) if x is not None
    ]
    top = 1.7 * max(1, *(x for x in anchors if math.isfinite(x)))
    band(ax, stops.astype(float), many.faults, (low, high), top, confidence_level)
    ax.plot(
        stops, logs.real_found, color=COLOURS["grey"], linestyle="-.", label="Real faults found"
    )
    if truth is not None:
        ax.axhline(truth, color=COLOURS["red"], linestyle="--", label="Truth")
    ax.set_xlim(0, 1.02 * log.n + 0.5)
    ax.locator_params(integer=True)
    return picture(ax, f"The estimate and its interval against the detections. {title}.")


def band(
    ax: Axes, x: Floats, faults: Floats, ends: tuple[Floats, Floats], top: float, level: float
) -> None:
    """Draw estimates inside their intervals, with arrows where either goes off the top."""
    low, high = np.minimum(ends, 10 * top)
    label = f"{percent(level, 6)} interval"
    ax.fill_between(x, low, high, color=COLOURS["sky"], alpha=0.35, linewidth=1.5, label=label)
    ax.plot(
        x, np.where(faults <= top, faults, np.nan), ".-", color=COLOURS["blue"], label="Estimate"
    )
    arrows = [
        (np.isinf(ends[1]), "black", "No upper limit"),
        (faults > top, "blue", "Estimate off the scale"),
    ]
    for row, (where, colour, label) in enumerate(arrows):
        if where.any():
            mark_infinite(ax, x[where], colour=COLOURS[colour], label=label, row=row)
    ax.set_ylim(0, top)
