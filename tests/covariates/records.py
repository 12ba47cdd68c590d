"""The five real records, and the model written out plainly to simulate from and check against."""

import numpy as np
import pandas as pd

import srel

REAL = {
    "ds1": ("csfrat_ds1.csv", "failures", ["E", "F", "C"]),
    "ds2": ("csfrat_ds2.csv", "failures", ["E", "F", "C"]),
    "printer1": ("printer1.csv", "fault", ["tc", "cov"]),
    "printer2": ("printer2.csv", "fault", ["tc", "cov"]),
    "printer3": ("printer3.csv", "fault", ["tc", "cov"]),
}
BASELINES = {
    "geometric": lambda i, p1: p1 + 0 * i,
    "negative_binomial": lambda i, p1: i * p1**2 / (1 + p1 * (i - 1)),
    "discrete_weibull_2": lambda i, p1: 1 - p1 ** (2 * i - 1),
    "discrete_weibull": lambda i, p1, p2: 1 - np.exp(-p1 * i**p2),
}


def record(counts, **columns):
    return srel.FailureCounts(np.arange(1, len(counts) + 1), counts, covariates=columns)


def real(reference, name):
    file, failures, columns = REAL[name]
    table = pd.read_csv(reference / "covariates" / file)
    return record(table[failures], **{column: table[column] for column in columns})


def means(hazard, omega, parameters, score):
    """ω·pᵢ by the product form, where `score` is β·xᵢ for each interval."""
    missed = (1 - BASELINES[hazard](np.arange(1, len(score) + 1), *parameters)) ** np.exp(score)
    return omega * (1 - missed) * np.cumprod(np.append(1, missed[:-1]))
