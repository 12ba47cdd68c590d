"""The covariate model beside pysrat, on the real records in the folder SREL_REFERENCE."""

import os
import sys
import warnings
from importlib.util import find_spec
from itertools import combinations
from pathlib import Path

import pandas as pd

from srel import covariates
from tests.benchmarks.harness import benchmark
from tests.covariates.records import REAL, real

FOLDER = os.environ.get("SREL_REFERENCE")
RECORDS = [real(Path(FOLDER), name) for name in REAL] if FOLDER else []
BY_INTERVALS = {data.counts.size: data for data in RECORDS}


def race(data, subsets):
    """pysrat's complementary log-log link is the geometric hazard, so both fit one model."""
    contenders = {"srel": lambda: [covariates.fit(data, use=use) for use in subsets]}
    if not find_spec("pysrat"):
        print("pysrat is not installed: install srel's `bench` extra.", file=sys.stderr)
        return contenders
    from pysrat.data import DMetricsData
    from pysrat.nhpp import MFCloglogNHPP

    warnings.filterwarnings("ignore", "Did not converge")
    table = pd.DataFrame({"fault": data.counts, **data.covariates})
    inputs = [DMetricsData.from_dataframe(table, metrics=use, fault="fault") for use in subsets]
    return contenders | {"pysrat": lambda: [MFCloglogNHPP().fit(each) for each in inputs]}


@benchmark(
    "Covariates: one fit with all columns, on DS1, DS2 and the three printers (by intervals)",
    sizes=tuple(BY_INTERVALS),
    target="10 times pysrat",
)
def one_fit(size):
    return race(BY_INTERVALS[size], [list(BY_INTERVALS[size].covariates)])


@benchmark(
    "Covariates: a fit for every subset of the columns, on the same records",
    sizes=tuple(BY_INTERVALS),
    target="10 times pysrat",
)
def every_subset(size):
    data = BY_INTERVALS[size]
    return race(data, [list(use) for k in (1, 2, 3) for use in combinations(data.covariates, k)])


@benchmark(
    "Covariates: all 32 models on DS1, with their held-out scores",
    sizes=tuple(BY_INTERVALS)[:1],
    target="about a second",
)
def whole_comparison(size):
    return {"srel": lambda: covariates.compare(BY_INTERVALS[size]).ranked("held_out")}
