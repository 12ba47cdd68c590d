"""Where the likelihood peaks, and where it has fallen by a given amount, for a block of logs.

The searches run over the depth w = log((ν + 1) / (ν − U + ½)), in which the log-likelihood is
nearly a parabola. It is 0 for infinitely many faults, and greatest on the edge ν = U.
"""

from collections.abc import Callable

import numpy as np
from scipy.special import exprel

from srel.records import Floats
from srel.search import falling_roots
from srel.seeding.likelihood import THETA_LIMIT, Likelihood, Point
from srel.seeding.logs import Flags, Integers

Shape = tuple[Floats, Floats, Floats]  # a curve's height, slope and curvature
Curve = Callable[[Integers, Floats], Shape]
_FAR = -100.0  # a log depth beyond any finite answer
_SCAN = np.sin(np.linspace(0, np.pi / 2, 9)) ** 2  # shares of the full depth, dense at the ends


def _peak(curve: Curve, rows: Integers, start: Floats, low: Floats, high: Floats) -> Floats:
    return falling_roots(lambda i, x: curve(rows[i], x)[1:], start, low, high)


def _crossing(curve: Curve, level: Floats, inside: Floats, start: Floats, end: Floats) -> Floats:
    """Go from `inside` towards `end` until the curve falls to `level`, or else to `end`."""
    way = np.where(end < inside, -1.0, 1.0)

    def excess(rows: Integers, x: Floats) -> tuple[Floats, Floats]:
        height, slope, _ = curve(rows, way[rows] * x)
        return height - level[rows], way[rows] * slope

    return way * falling_roots(excess, way * start, way * inside, way * end)


def _reach(drop: float, curvature: Floats) -> Floats:
    """How far a parabola runs before it has fallen by `drop`; 1 at most, as a first guess."""
    return np.sqrt(2 * drop / np.maximum(-curvature, 2 * drop + 1e-300))


class _Search:
    def __init__(self, likelihood: Likelihood) -> None:
        self.likelihood, logs = likelihood, likelihood.logs
        self.rows, self.found = np.arange(len(logs)), logs.real_found
        self.edge = np.log(2.0 * self.found + 2)
        # If the depth of the seeded faults is h, that of the real ones is about θh.
        left = logs.seeded - logs.seeded_found
        self.seeded_depth = np.log1p(np.maximum(logs.seeded_found, 0.5) / (left + 0.5))

    def _q(self, rows: Integers, depth: Floats) -> Floats:
        found = self.found[rows]
        inside = np.minimum(-np.expm1(-depth) / (found + 0.5), 1 / (found + 1))
        return np.where(depth >= self.edge[rows] - 1e-13, 1 / (found + 1), inside)

    def _faults(self, depth: Floats) -> Floats:
        q = self._q(self.rows, depth)
        with np.errstate(divide="ignore"):
            return np.where(
                q == 1 / (self.found + 1), self.found, np.maximum(1 / q - 1, self.found)
            )


class KnownTheta(_Search):
    """The optimal estimate of Yip (1995), equation (9b), with one θ for each log.

    The score changes sign once at most, so a local search finds the maximum.
    """

    def __init__(self, likelihood: Likelihood, theta: Floats) -> None:
        super().__init__(likelihood)
        self.theta, self.far = theta, np.full(theta.size, _FAR)
        self.unbounded = likelihood.logs.seeded_found == 0
        self.log_depth, some = self.far.copy(), self.rows[~self.unbounded]
        self.log_depth[some] = self.peak(some)
        self.faults = np.where(self.unbounded, np.inf, self._faults(np.exp(self.log_depth)))
        self.q = self._q(self.rows, np.exp(self.log_depth))
        self.k = np.log(theta / self.q)

    def peak(self, rows: Integers) -> Floats:
        start = np.log(self.theta[rows] * self.seeded_depth[rows])
        slopes: Curve = lambda rows, x: self.curve(rows, x, value=False)  # noqa: E731
        return _peak(slopes, rows, start, self.far[rows], np.log(self.edge[rows]))

    def point(self, rows: Integers, log_depth: Floats, value: bool = True) -> tuple[Floats, Point]:
        q = self._q(rows, np.exp(log_depth))
        return q, self.likelihood(rows, q, np.log(self.theta[rows] / q), value=value)

    def curve(self, rows: Integers, log_depth: Floats, value: bool = True) -> Shape:
        q, at = self.point(rows, log_depth, value)
        slope = q * at.q - at.k  # in log q
        curvature = q * at.q + q * q * at.qq - 2 * q * at.qk + at.kk
        depth = np.exp(log_depth)
        rate = 1 / exprel(depth)  # of log q, against log depth
        return at.value, slope * rate, curvature * rate**2 + slope * rate * (1 - depth - rate)

    def information(self) -> Floats:
        """Minus the second derivative of the log-likelihood in ν, at an inner maximum."""
        q, at = self.point(self.rows, self.log_depth, value=False)
        return -q * q * (q * at.q + q * q * at.qq - 2 * q * at.qk + at.kk)

    def interval(self, drop: float) -> tuple[Floats, Floats]:
        """The numbers of faults whose log-likelihood is within `drop` of the highest."""
        peak, edge = self.log_depth, np.log(self.edge)
        top, _, curvature = self.curve(self.rows, peak)
        reach = _reach(drop, curvature)
        deep = _crossing(
            self.curve, top - drop, peak, np.where(self.unbounded, edge - 1, peak + reach), edge
        )
        shallow = _crossing(self.curve, top - drop, peak, peak - reach, self.far)
        high = np.where(self.unbounded, np.inf, self._faults(np.exp(shallow)))
        return self._faults(np.exp(deep)), high


class UnknownTheta(_Search):
    """The joint estimate of Yip and others (1999), equations (6) and (7).

    For each ν, (7) has one root in θ. That leaves a curve in ν alone, the profile likelihood.
    It can have several peaks, so it is scanned from end to end, and every one found is climbed.
    """

    def __init__(self, likelihood: Likelihood) -> None:
        super().__init__(likelihood)
        self.silent, self.separated = self._degenerate()
        self.grid = self.edge[:, None] * _SCAN
        self.heights, slopes = np.zeros((2, *self.grid.shape))
        scan, curve, live = self._profile(0.02), self._profile(), self.rows[~self.silent]
        for column, depth in enumerate(self.grid[live].T):
            self.heights[live, column], slopes[live, column], _ = scan(live, depth)

        rows, i = np.nonzero((slopes[:, :-1] > 0) & (slopes[:, 1:] <= 0))
        low, high = self.grid[rows, i], self.grid[rows, i + 1]
        start = low + (high - low) * slopes[rows, i] / (slopes[rows, i] - slopes[rows, i + 1])
        peaks = _peak(curve, rows, start, low, high)
        # Each log's best candidate: an inner peak, or an end that the curve rises towards.
        on_edge, at_infinity = self.rows[slopes[:, -1] > 0], self.rows[slopes[:, 0] <= 0]
        owners = np.concatenate([rows, on_edge, at_infinity])
        depths = np.concatenate([peaks, self.edge[on_edge], np.zeros(at_infinity.size)])
        heights, asked = np.zeros(owners.size), ~self.silent[owners]
        heights[asked] = curve(owners[asked], depths[asked])[0]
        order = np.lexsort((heights, owners))
        best = order[np.searchsorted(owners[order], self.rows, side="right") - 1]
        # A peak that rounding, or a tie's quadrature, cannot tell from infinity is infinity.
        noise = np.where(likelihood.history.tied, 1e-5, 1e-10)
        self.depth = np.where(depths[best] < noise, 0, depths[best])
        self.depth[self.separated] = self.edge[self.separated]
        self.top = np.where(self.separated, 0, heights[best])
        self.faults = self._faults(self.depth)

        self.q, self.k = self._q(self.rows, self.depth), np.zeros(self.rows.size)
        self.k[live] = self._best_k(live, self.depth[live], np.zeros(live.size), 1e-7)[0]
        self.theta = np.where(self.silent | self.separated, np.inf, np.exp(self.k) * self.q)

    def _degenerate(self) -> tuple[Flags, Flags]:
        """The logs that say nothing of ν unless θ is known, and those that put θ at infinity."""
        logs, used = self.likelihood.logs, self.likelihood.history.used
        times = np.arange(used.shape[1]) if logs.times is None else logs.times
        (first_real, last_real), (first_seeded, last_seeded) = (
            (np.where(kind, times, np.inf).min(axis=1), np.where(kind, times, -np.inf).max(axis=1))
            for kind in (used & ~logs.is_seeded, logs.is_seeded)
        )
        real_first = last_real <= first_seeded
        seeded_first = (logs.seeded_found == logs.seeded) & (last_seeded <= first_real)
        # With one real detection, at the very end, no race was run with a real fault gone.
        seeded_first |= (self.found == 1) & (last_seeded < first_real)
        silent = (self.found == 0) | seeded_first | (real_first & (last_seeded <= first_seeded))
        return silent, real_first & ~silent

    def _best_k(
        self, rows: Integers, depth: Floats, shift: Floats, tolerance: float
    ) -> tuple[Floats, Floats, Floats]:
        """Solve (7). Also return the root's distance from a rough guess, and the last `Point`."""
        q, last = self._q(rows, depth), np.zeros((6, rows.size))
        guess = np.log((self.found[rows] + 0.5) / (exprel(-depth) * self.seeded_depth[rows]))

        def score(i: Integers, k: Floats) -> tuple[Floats, Floats]:
            last[:, i] = at = self.likelihood(rows[i], q[i], k)
            return at.k, at.kk

        k = falling_roots(score, guess + shift, guess - 25, guess + 25, tolerance)
        return k, k - guess, last

    def _profile(self, tolerance: float = 1e-3) -> Curve:
        shift = np.zeros(self.rows.size)  # each search starts from where the last one ended

        def curve(rows: Integers, depth: Floats) -> Shape:
            _, shift[rows], last = self._best_k(rows, depth, shift[rows], tolerance)
            at = Point(*last)
            # One more Newton step in k, taken on paper.
            kk = np.minimum(at.kk, -1e-12)
            slope, curvature = at.q - at.qk * at.k / kk, at.qq - at.qk**2 / kk
            rate = np.exp(-depth) / (self.found[rows] + 0.5)  # of q, against depth
            return at.value - at.k**2 / (2 * kk), slope * rate, (curvature * rate - slope) * rate

        return curve

    def covariance(self) -> Floats:
        """The sandwich (8) for ν and θ; inf where the maximum is not an inner one.

        A few large ties are too few terms to estimate V from. In logs with ties V is replaced
        by its expectation, so that (8) becomes the inverse of the observed information.
        """
        result = np.full((self.rows.size, 2, 2), np.inf)
        at = self.likelihood(self.rows, self.q, self.k, value=False)
        curved = at.qq * at.kk > (1 + 1e-10) * at.qk**2
        inner = (self.faults > self.found) & (self.q > 0) & curved
        information = -_matrices(at.qq, at.qk, at.qk, at.kk)[inner]
        qq, qk, kk = self.likelihood.score_products(self.q, self.k)
        tied = self.likelihood.history.tied[inner, None, None]
        variation = np.where(tied, information, _matrices(qq, qk, qk, kk)[inner])
        q, theta = self.q[inner], self.theta[inner]
        bread = _matrices(-1 / q**2, 0 * q, theta / q, theta) @ np.linalg.inv(information)
        result[inner] = bread @ variation @ bread.mT
        return result

    def interval(self, drop: float) -> tuple[Floats, Floats]:
        """The least and greatest ν whose profile log-likelihood is within `drop` of the top."""
        level, live = self.top - drop, self.rows[~self.silent]
        profile = self._profile()
        curve: Curve = lambda i, depth: profile(live[i], depth)  # noqa: E731
        # With θ at infinity the curve is vertical at the edge, and Newton must keep off it.
        peak = self.depth - 1e-4 * self.separated
        within = np.where(self.heights >= level[:, None], self.grid, peak[:, None])
        reach = _reach(drop, profile(live, peak[live])[2])
        deep, shallow = self.edge.copy(), np.zeros(self.rows.size)
        for ends, way in ((deep, 1), (shallow, -1)):
            inside = way * np.maximum((way * within).max(axis=1), way * peak)[live]
            start = peak[live] + way * reach
            ends[live] = _crossing(curve, level[live], inside, start, ends[live])
        return self._faults(deep), self._faults(shallow)

    def theta_interval(self, drop: float) -> tuple[Floats, Floats]:
        """The values of θ whose profile log-likelihood is within `drop` of the top."""
        live, limit = self.rows[~self.silent], np.log(THETA_LIMIT)
        fixed = KnownTheta(self.likelihood, np.clip(self.theta, 0.01, 100))

        def curve(i: Integers, log_theta: Floats) -> Shape:
            fixed.theta[live[i]] = np.exp(log_theta)
            at = fixed.point(live[i], fixed.peak(live[i]))[1]
            return at.value, at.k, at.kk

        # Start from the outermost scanned points that are in, lest a dip end the search early.
        level = self.top[live] - drop
        least, most = np.log(np.clip([self.theta[live]] * 2, 1 / THETA_LIMIT, THETA_LIMIT))
        for column in range(1, self.grid.shape[1]):
            i = np.flatnonzero(self.heights[live, column] >= level)
            depth = self.grid[live[i], column]
            k = self._best_k(live[i], depth, np.zeros(i.size), 1e-3)[0]
            log_theta = np.clip(k + np.log(self._q(live[i], depth)), -limit, limit)
            least[i], most[i] = np.minimum(least[i], log_theta), np.maximum(most[i], log_theta)
        low, high = np.zeros(self.rows.size), np.full(self.rows.size, np.inf)
        far = np.full(live.size, limit)
        lower = _crossing(curve, level, least, np.minimum(least - 0.3, 3), -far)
        upper = _crossing(curve, level, most, np.maximum(most + 0.3, -3), far)
        low[live] = np.where((lower <= -limit) | (self.heights[live, 0] >= level), 0, np.exp(lower))
        high[live] = np.where((upper >= limit) | self.separated[live], np.inf, np.exp(upper))
        return low, high


def _matrices(*entries: Floats) -> Floats:
    return np.stack(entries, axis=-1).reshape(-1, 2, 2)
