"""How the log of the failure rate may move: it wanders, falls for a spell, and now and then jumps.

The log rate lives on a grid, so that its distribution is carried exactly, whatever its shape. A
distribution is an array over (..., volatility, slope, level). Time counts in lengths of the record.
docs/accuracy.md says how the settings were chosen.
"""

import math

import numpy as np

from srel.records import Floats

VOLATILITIES = np.array([0.3, 1.7])  # standard deviations of the log rate over one record
SLOPES = np.array([0.0, -2.0, -12.0])  # level, falling, and falling steeply
SLOPE_SHARES = np.array([0.73, 0.25, 0.02])  # of the time, in the long run
SLOPE_CHANGES = np.array([0.5, 3.0])  # how often the slope is drawn afresh, at each volatility
JUMPS = 0.15  # how often the log rate jumps, up or down alike
JUMP_SIZE = 1.5  # on average
LEVELS = 128


class Walk:
    """The moves on a grid of `levels` from `low` to `high`. What would leave it stays at its edge.

    A move is a convolution. The log of its Fourier transform grows in proportion to the time, so
    one array serves for every length of time.
    """

    def __init__(self, low: float, high: float) -> None:
        self.levels, self.spacing = np.linspace(low, high, LEVELS, retstep=True)
        angles = np.linspace(0, np.pi, LEVELS + 1)
        slopes = SLOPES[:, None] / self.spacing
        # Steps of one level, up and down. A slope needs at least so many, all of one kind.
        steps = np.maximum((VOLATILITIES[:, None, None] / self.spacing) ** 2, np.abs(slopes))
        distances = LEVELS - np.abs(np.arange(2 * LEVELS) - LEVELS)
        jumps = np.exp(-distances * self.spacing / JUMP_SIZE)
        self._log_transform = (
            steps * (np.cos(angles) - 1)
            - 1j * slopes * np.sin(angles)
            + JUMPS * (np.fft.rfft(jumps / jumps.sum()).real - 1)
        )

    def forward(self, chances: Floats, time: float) -> Floats:
        """The distribution `time` later."""
        change = _slope_changes(time / 2)
        moved = _convolved(change @ chances, time * self._log_transform)
        moved[..., LEVELS - 1] += moved[..., LEVELS : 3 * LEVELS // 2].sum(axis=-1)
        moved[..., 0] += moved[..., 3 * LEVELS // 2 :].sum(axis=-1)
        return change @ moved[..., :LEVELS]

    def backward(self, likelihood: Floats, time: float) -> Floats:
        """The likelihood of later events given each state, from that given each `time` later."""
        change = _slope_changes(time / 2).mT
        with_margins = np.r_[:LEVELS, [LEVELS - 1] * (LEVELS // 2), [0] * (LEVELS // 2)]
        padded = (change @ likelihood)[..., with_margins]
        return change @ _convolved(padded, time * self._log_transform.conj())[..., :LEVELS]

    def ahead(self, chances: Floats, time: float) -> Floats:
        """As `forward`, for any length of time: in steps, so that the slope can change between."""
        steps = min(math.ceil(time / 0.125), 32)
        for _ in range(steps):
            chances = self.forward(chances, time / steps)
        return chances

    @property
    def edges(self) -> Floats:
        """The ends of the cell around each level."""
        return np.append(self.levels, self.levels[-1] + self.spacing) - self.spacing / 2


def _slope_changes(time: float) -> Floats:
    """For each volatility, the chance of each slope (row), `time` after each slope (column)."""
    kept = np.exp(-SLOPE_CHANGES[:, None, None] * time)
    return kept * np.eye(SLOPES.size) + (1 - kept) * SLOPE_SHARES[:, None]


def _convolved(values: Floats, log_transform: Floats) -> Floats:
    spectrum = np.fft.rfft(values, 2 * LEVELS) * np.exp(log_transform)
    return np.maximum(np.fft.irfft(spectrum), 1e-100)  # rounding leaves specks below 0
