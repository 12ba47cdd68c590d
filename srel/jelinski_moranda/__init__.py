"""How many faults remain, from failure times alone (Spreij 1985; chapter 1).

The program starts with N faults. Each causes failures at the same rate φ, and is removed when
it first does.
"""

from srel.jelinski_moranda.estimate import Fit, fit
from srel.jelinski_moranda.model_check import ModelCheck, check_model
from srel.jelinski_moranda.simulation import coverage, simulate
from srel.jelinski_moranda.zeta import infinite_estimate_probability, zeta_cdf, zeta_pdf

__all__ = [
    "Fit",
    "ModelCheck",
    "check_model",
    "coverage",
    "fit",
    "infinite_estimate_probability",
    "simulate",
    "zeta_cdf",
    "zeta_pdf",
]
