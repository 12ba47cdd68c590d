"""One simulated chart each, for the tests of alarm rates and for the study of them."""

from srel.charts import calibrated_chart
from srel.charts.experiments import healthy, with_burst

SHAPES = {"constant": None, "exponential": 1, "rayleigh": 2, "weibull": 0.7}


def shares(chart):
    judged = max(chart.judged, 1)
    return {
        "signals": len(chart.signals) / judged,
        "worse": len(chart.worse) / judged,
        "misfit": not chart.fit_check.fits,
        "set aside": bool(chart.fit_check.set_aside),
    }


def healthy_chart(model, failures, rng, *, truth=None, **options):
    data = healthy(failures, shape=SHAPES[truth or model], rng=rng)
    return shares(calibrated_chart(data, model=model, **options))


def burst_chart(model, failures, rng, *, baseline=None):
    """Twenty gaps ten times shorter, starting anywhere that is judged."""
    data = healthy(failures, shape=SHAPES[model], rng=rng)
    first = int(rng.integers((baseline or 0) + 1, data.n - 18))
    chart = calibrated_chart(with_burst(data, first=first), model=model, baseline=baseline)
    worse = [signal for signal in chart.details if signal.kind == "worse"]
    caught = any(s.last_failure >= first and s.first_failure < first + 20 for s in worse)
    return {"caught": caught, "misfit": not chart.fit_check.fits}
