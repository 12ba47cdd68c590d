"""How many real faults are there? Plant some known ones, test, and compare what turns up.

The estimators are those of Yip (1995) and of Yip, Xi, Fong and Hayakawa (1999), with
likelihood-ratio intervals. Notebooks 02 to 04 explain them.
"""

from srel.seeding.batch import Estimates, estimate_many
from srel.seeding.constancy import Constancy, check_constancy
from srel.seeding.estimation import Estimate, estimate
from srel.seeding.final_counts import MillsEstimate, mills
from srel.seeding.likelihood import log_likelihood
from srel.seeding.logs import Logs
from srel.seeding.planning import Plan, plan, plan_further
from srel.seeding.precision import typical_precision
from srel.seeding.simulation import simulate, simulate_logs
from srel.seeding.studies import Study, study
from srel.seeding.theta_range import Sensitivity, sensitivity

__all__ = [
    "Constancy",
    "Estimate",
    "Estimates",
    "Logs",
    "MillsEstimate",
    "Plan",
    "Sensitivity",
    "Study",
    "check_constancy",
    "estimate",
    "estimate_many",
    "log_likelihood",
    "mills",
    "plan",
    "plan_further",
    "sensitivity",
    "simulate",
    "simulate_logs",
    "study",
    "typical_precision",
]
