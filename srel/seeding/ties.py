"""The likelihood of a tie: the chances of every order that its detections could have come in.

A tie of u real and m seeded faults has C(u + m, m) orders, but their sum is one integral
(Wallenius' distribution). Give each seeded fault a clock of rate 1 and each real one a clock of
rate θ. These faults come first if the last of their clocks rings, at T, before any other does,
and that has probability E[exp(−RT)], where R is the total rate of the faults left after the tie.

The usual shortcuts for ties (Breslow's, Efron's) are biased when one tie holds much of the log.
Efron's serves here only for ties so slight that it is as accurate as the integral.
"""

import numpy as np

from srel.records import Floats
from srel.seeding.logs import Flags, History, Logs, Ties

# The trapezoid rule in log T, in units of the integrand's width, spreading out in the tails.
_STEPS = np.linspace(-8, 8, 33)
_NODES = 3 * np.sinh(_STEPS / 3)
_LOG_WIDTHS = np.log(np.cosh(_STEPS / 3) * (_STEPS[1] - _STEPS[0]))


def are_slight(ties: Ties, logs: Logs) -> Flags:
    """Whether Efron's rule is within 1e-6 of a tie's log-likelihood, whatever ν and θ are.

    Its error is half the variance, over the orders, of their log-likelihood.
    """
    later = logs.real_found[ties.row] - ties.real_before - ties.real
    left = logs.seeded[ties.row] - ties.seeded_before - ties.seeded
    variance = (ties.real + ties.seeded + 1.0) * ties.real * ties.seeded / 12
    return variance / 2 < 1e-6 * np.minimum(later, left).astype(float) ** 2


def spread_evenly(ties: Ties, history: History) -> tuple[Floats, Floats]:
    """U(t−) and M(t−) by Efron's rule: within these ties, both rise at a steady pace."""
    real, seeded = history.real.astype(float), history.seeded.astype(float)
    size = ties.real + ties.seeded
    tie = np.repeat(np.arange(size.size), size)
    done = (np.arange(tie.size) - (np.cumsum(size) - size)[tie]) / size[tie]
    real[ties.cells] = ties.real_before[tie] + done * ties.real[tie]
    seeded[ties.cells] = ties.seeded_before[tie] + done * ties.seeded[tie]
    return real, seeded


def _clock(z: Floats) -> tuple[Floats, Floats, Floats]:
    """g = (1 − exp(−z))/z, a = z/(exp(z) − 1), and c = g′/g, all accurate down to z = 0."""
    z = np.maximum(z, 1e-300)
    g = -np.expm1(-z) / z
    a = np.exp(-np.minimum(z, 300)) / g
    return g, a, np.where(z < 1e-4, z / 12 - 0.5, (a - 1) / z)


def _centre(real: Floats, seeded: Floats, theta: Floats, rest: Floats) -> tuple[Floats, Floats]:
    """Where the integrand peaks in T, and its width there in log T."""
    t = (real + seeded) / (rest + (real * theta + seeded) / 2)
    # A fast real clock has rung long before the seeded ones do.
    t = np.maximum(t, seeded / (rest + seeded))
    for _ in range(60):
        (_, a_real, c_real), (_, a_seeded, c_seeded) = _clock(theta * t), _clock(t)
        rise = real * a_real + seeded * a_seeded
        bend = real * a_real * theta * (1 + c_real) + seeded * a_seeded * (1 + c_seeded)
        bend *= t / rise
        step = np.clip(np.log(rise / (rest * t + bend)) / (1 + bend), -1, 1)
        width = np.maximum(rest * t + bend * (1 + rise), 1) ** -0.5
        moving = np.abs(step) > 0.05 * width
        if not moving.any():
            break
        t = np.where(moving, t * np.exp(step), t)
    return t, width


def tie_integral(real: Floats, seeded: Floats, theta: Floats, rest: Floats) -> Floats:
    """log(E[exp(−RT)] / θ^u) for each tie, then its derivatives in θ, R, θθ, θR and RR.

    Dividing by θ^u keeps it finite at θ = 0, which the limit of infinitely many faults needs.
    """
    ties = np.array([real, seeded, theta, rest, *_centre(real, seeded, theta, rest)])
    # A few hundred at a time stay in the processor's cache, which halves the time.
    parts = np.array_split(ties, 1 + real.size // 256, axis=1)
    return np.concatenate([_integrate(*part) for part in parts], axis=1)


def _integrate(
    real: Floats, seeded: Floats, theta: Floats, rest: Floats, centre: Floats, width: Floats
) -> Floats:
    u, m = real[:, None], seeded[:, None]
    t = centre[:, None] * np.exp(width[:, None] * _NODES)
    z = theta[:, None] * t
    (g, a, c), rung = _clock(z), -np.expm1(-t)
    # The slope of T's distribution function, on log-log axes.
    rise = u * a + m * t * np.exp(-np.minimum(t, 300)) / rung
    terms = u * np.log(g * t) + m * np.log(rung) - rest[:, None] * t + _LOG_WIDTHS
    top = terms.max(axis=1, keepdims=True)
    weight = np.exp(np.maximum(terms - top, -300)) * rise
    total = weight.sum(axis=1)
    weight /= total[:, None]

    a1 = -a * (1 + c)
    c1 = np.where(z < 1e-2, 1 / 12 - z * z / 240, (a1 - c) / np.maximum(z, 1e-2))
    a2 = -a1 * (1 + c) - a * c1
    slope = u * t * (c + a1 / rise)
    curve = u * t * t * (c1 + a2 / rise - u * (a1 / rise) ** 2)
    mean_slope, mean_t = np.vecdot(weight, slope), np.vecdot(weight, t)
    slope -= mean_slope[:, None]
    t -= mean_t[:, None]
    return np.array(
        [
            top[:, 0] + np.log(total * width),
            mean_slope,
            -mean_t,
            np.vecdot(weight, curve + slope * slope),
            -np.vecdot(weight, slope * t),
            np.vecdot(weight, t * t),
        ]
    )
