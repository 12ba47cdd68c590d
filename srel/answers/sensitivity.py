"""What the count of real faults owes to θ."""

from types import SimpleNamespace

from srel.answers import seeding as shared
from srel.answers.answer import Answer
from srel.answers.constancy import Verdict, verdict
from srel.records import SeedingLog
from srel.seeding.theta_range import Analysis, analyse
from srel.wording import number, span


def seeding_sensitivity(
    log: SeedingLog,
    *,
    theta: float | None = 1.0,
    theta_low: float | None = None,
    theta_high: float | None = None,
    confidence_level: float = 0.95,
) -> Answer:
    """The faults remaining, allowing for the range of θ, or for any θ if none was given.

    >>> import srel
    >>> round(srel.answers.seeding_sensitivity(srel.load("simulated-log")).results["upper_bound"])
    749
    """
    analysis = analyse(log, theta, theta_low, theta_high, confidence_level=confidence_level)
    return of_analysis(analysis, verdict(log, theta)).about(log)


def of_analysis(analysis: Analysis, constancy: Verdict) -> Answer:
    fit, across, joint = analysis.fit, analysis.across, analysis.joint
    level, (least, most) = across.confidence_level, across.theta[[0, -1]]
    ends = f"from {number(least, 3)} to {number(most, 3)}"
    own, free = fit.confidence_interval(level), joint.confidence_interval(level)
    interval = across.interval if fit.theta_known else free
    proviso = f", allowing for any θ {ends}" if fit.theta_known else ", whatever θ is"
    details = [
        f"{shared.about_theta(fit, level)} {shared.totals(fit, own, level)}",
        f"Allowing for any θ {ends} makes that interval {span(across.interval)}.",
    ]
    if fit.theta_known:
        details.append(
            f"Leaving θ to the log makes it {span(free)}. " + shared.theta_found(joint, level)
        )
        if free[1] < across.interval[1]:
            details[-1] += " So the log itself speaks against the highest totals of the range."
    warnings = shared.warnings(fit, constancy, level)
    theta_low, theta_high = joint.theta_interval(level)
    if theta_high < least or theta_low > most:
        warnings.append(f"The log speaks against every θ {ends}. Widen the range.")
    results = shared.results(fit, interval, level) | {
        "theta_lower_bound": theta_low,
        "theta_upper_bound": theta_high,
        "theta_low": least,
        "theta_high": most,
        "range_lower_bound": across.interval[0],
        "range_upper_bound": across.interval[1],
        "joint_faults": joint.faults,
        "joint_theta": joint.theta,
        "joint_lower_bound": free[0],
        "joint_upper_bound": free[1],
        **constancy.results,
        "by_theta": {
            name: getattr(across, name).tolist() for name in ("theta", "faults", "low", "high")
        },
    }
    headline = shared.headline(fit, interval, level, proviso)
    basis = SimpleNamespace(analysis=analysis, constancy=constancy)
    return Answer(headline, details, warnings, results, fit.notes, basis=basis)
