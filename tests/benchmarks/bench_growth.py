"""Growth models beside SurPyval and pysrat, which the `bench` extra installs."""

import subprocess
import sys
import tempfile
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import numpy as np

import srel
from srel import growth
from tests.benchmarks.harness import benchmark

SURPYVAL = {
    "constant": "HPP",
    "power_law": "CrowAMSAA",
    "log_linear": "CoxLewis",
    "exponential": "GoelOkumoto",
    "musa_okumoto": "MusaOkumoto",
    "delayed_s": "YamadaDelayedS",
    "rayleigh": "RayleighDefects",
    "inflection_s": "InflectionS",
}
PYSRAT = {
    "exponential": "ExponentialNHPP",
    "gamma": "GammaNHPP",
    "pareto": "Pareto2NHPP",
    "weibull": "LogExtremeValueMinNHPP",
    "lognormal": "LogNormalNHPP",
    "loglogistic": "LogLogisticNHPP",
    "frechet": "LogExtremeValueMaxNHPP",
    "truncated_gumbel_min": "TruncatedExtremeValueMinNHPP",
    "truncated_normal": "TruncatedNormalNHPP",
    "inflection_s": "TruncatedLogisticNHPP",
    "gompertz": "TruncatedExtremeValueMaxNHPP",
}


def record(size):
    """SYS1 with its quiet end, or so many simulated failures of an exponential model."""
    if size == 136:
        return srel.FailureTimes(srel.load("sys1").times, end=91_208)
    shares = np.sort(np.random.default_rng(0).random(size))
    return srel.FailureTimes(-30_000 * np.log1p(shares * np.expm1(-3)), end=90_000)


def race(data, names, peer, run_peer):
    """Each model is fitted by a call of its own on both sides, so that no work is shared."""
    contenders = {"srel": lambda: [growth.fit(data, name) for name in names]}
    if find_spec(peer.lower()):
        contenders[peer] = run_peer
    else:
        print(f"{peer} is not installed: install srel's `bench` extra.", file=sys.stderr)
    return contenders


@benchmark(
    "Growth: the eight models shared with SurPyval",
    sizes=(136, 1360, 100_000),
    target="10 times SurPyval on SYS1, and 5 times at 100,000 failures",
)
def beside_surpyval(size):
    data = record(size)
    x, censored = np.append(data.times, data.end), np.append(np.zeros(size, int), 1)

    def surpyval():
        models = import_module("surpyval.recurrent")
        return [getattr(models, name).fit(x, c=censored) for name in SURPYVAL.values()]

    return race(data, SURPYVAL, "SurPyval", surpyval)


@benchmark("Growth: pysrat's eleven models", sizes=(136, 1360), target="20 times pysrat on SYS1")
def beside_pysrat(size):
    data = record(size)

    def pysrat():
        models = import_module("pysrat.nhpp.models")
        theirs = import_module("pysrat.data.nhpp").NHPPData.from_intervals(
            intervals=np.append(data.gaps, data.end - data.times[-1]),
            counts=np.zeros(size + 1, int),
            on_boundary=np.append(np.ones(size, int), 0),
        )
        return [getattr(models, name)().fit(theirs) for name in PYSRAT.values()]

    return race(data, PYSRAT, "pysrat", pysrat)


@benchmark(
    "Growth: all 17 models compared, and one combined forecast",
    sizes=(136, 1360, 100_000),
    target="none set",
)
def combined_forecast(size):
    data = record(size)
    return {"srel": lambda: growth.compare(data).forecast(data.end / 4)}


@benchmark(
    "The release-decision report, with a target",
    sizes=(136, 1360, 100_000),
    target="about 20 s for SYS1; a minute and 2 GB for 100,000 failures",
)
def whole_report(size):
    data = record(size)

    def report():
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "failures.csv"
            np.savetxt(path, data.times, fmt="%.17g", header="time", comments="")
            command = [sys.executable, "-m", "srel", "run", "release-decision", str(path)]
            options = ["-p", "target_rate", str(size / data.end / 10), "-o", folder]
            subprocess.run([*command, *options], check=True, capture_output=True)

    return {"srel run": report}
