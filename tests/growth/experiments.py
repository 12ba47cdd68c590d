"""Simulated experiments on srel.growth, shared by the slow tests and the accuracy study.

Each returns {what was checked: its share of the runs, with a Monte Carlo error}.
"""

import numpy as np

from srel import FailureTimes, growth, montecarlo
from tests.growth.processes import SHAPES, disturbed_times, poisson_times, record

HORIZON = 0.5


def holds(interval, truth):
    low, high = interval
    return low <= truth <= high


def true_rate(mean, size, t):
    return size * (mean(t + 1e-5) - mean(t - 1e-5)) / 2e-5 / mean(1.0)


def one_model(model, size, runs, *, mean=None, intervals=None, bounds=True, rng=0):
    """The coverage of a fit's 95% intervals, when its model is the true one."""
    mean = mean or SHAPES[model]
    with np.errstate(over="ignore"):
        endless = mean(1e150) > 1.2 * mean(1e100) or np.isinf(mean(1e100))
        total = np.inf if endless else size * mean(1e100) / mean(1.0)
    rate, later_rate = true_rate(mean, size, 1.0), true_rate(mean, size, 1 + HORIZON)

    def one_run(generator):
        times = poisson_times(mean, size, generator, 1 + HORIZON)
        fit = growth.fit(record(times, intervals), model)
        outcome = {
            "at limit": bool(fit.at_limit),
            "forecast": holds(fit.forecast(HORIZON), (times > 1).sum()),
        }
        outcome["whole family"] = outcome["forecast"]
        if fit.at_limit:
            wide = fit.forecast(HORIZON, whole_family=True)
            outcome["whole family"] = holds(wide, (times > 1).sum())
        if bounds:
            outcome["total"] = holds(fit.confidence_interval("total_faults"), total)
            outcome["remaining"] = holds(fit.confidence_interval("remaining_faults"), total - size)
            outcome["rate"] = holds(fit.confidence_interval("failure_rate"), rate)
            chance = np.exp(-size * (mean(1.02) / mean(1.0) - 1))
            outcome["reliability"] = holds(fit.reliability(0.02), chance)
            if later_rate < 0.99 * rate:
                outcome["time to target"] = holds(fit.time_to_target(later_rate), HORIZON)
        return outcome

    return montecarlo.measure(one_run, runs, rng=rng)


def combination(disturbance, runs, *, rng=0):
    """Coverage when nobody knows the model: any of the 17, with 30, 80 or 250 failures."""

    def one_run(generator):
        mean, size = SHAPES[generator.choice(list(SHAPES))], generator.choice([30, 80, 250])
        times = disturbed_times(mean, size, disturbance, generator, 1 + HORIZON)
        comparison, actual = growth.compare(record(times)), (times > 1).sum()
        outcome = {
            "combined": holds(comparison.forecast(HORIZON), actual),
            "best AIC": holds(comparison.best.forecast(HORIZON), actual),
        }
        if disturbance in ("none", "bursts"):  # the others have no single true rate
            rate = comparison.confidence_interval("failure_rate")
            outcome["combined rate"] = holds(rate, true_rate(mean, size, 1.0))
        return outcome

    return montecarlo.measure(one_run, runs, rng=rng)


def rejections(truth, model, size, runs, *, intervals=None, tick=None, rng=0):
    """How often each check rejects `model` at the 5% level."""

    def one_run(generator):
        times = poisson_times(SHAPES[truth], size, generator)
        data = record(np.ceil(times / tick) * tick if tick else times, intervals)
        goodness = growth.goodness_of_fit(growth.fit(data, model), runs=39, rng=generator)
        predictions = growth.prequential(data, model, refits=100, rng=generator)
        return {
            "Laplace": growth.laplace(data).verdict != "no trend",
            "goodness of fit": goodness.p_value <= 0.05,
            "u-plot": predictions.u_p_value <= 0.05,
            "y-plot": predictions.y_p_value <= 0.05,
        }

    return montecarlo.measure(one_run, runs, rng=rng)


def demonstrations(rate, runs, *, rng=0, **options):
    """The chart's verdicts on a program whose failure rate is `rate` times the target."""

    def one_run(generator):
        data = FailureTimes.from_gaps(generator.exponential(1 / rate, 600))
        verdict = growth.demonstration(data, 1.0, **options).verdict
        return {name: verdict == name for name in ("accept", "reject")}

    return montecarlo.measure(one_run, runs, rng=rng)
