"""The contours of a shape's likelihood, from which every interval is read.

The contour of radius r joins the shapes whose deviance is r². The extremes of any quantity along
it are that quantity's profile-likelihood bounds at r standard deviations, so one set of contours
serves every quantity and every horizon.
"""

from collections.abc import Callable

import numpy as np

from srel.growth.likelihood import Sample, bounds, maximise, mean_log_density
from srel.growth.models import Model
from srel.growth.newton import Rows, climb
from srel.records import Floats


@np.errstate(all="ignore")
def contours(model: Model, sample: Sample, best: Floats, radii: Floats, slices: int) -> Floats:
    """Points of shape (1 + radii, around, unknowns); the first contour is the maximum itself.

    A contour that meets the edge of the model follows that edge. With two unknowns it is cut into
    `slices` along the second, and each slice is solved for the first, which follows a bent ridge.
    """
    if not model.shape:
        return np.empty((1 + radii.size, 1, 0))
    low, high = bounds(model)
    best = maximise(model, sample, best[None])[0]

    def height(points: Floats) -> Floats:
        return mean_log_density(model, sample, np.arange(len(points)), points)

    def ridge(second: Floats, first: Floats) -> tuple[Floats, Floats]:
        def objective(rows: Rows, x: Floats) -> Floats:
            return height(np.dstack([x, np.broadcast_to(second[rows, None, None], x.shape)]))

        found, value = climb(objective, first[:, None], low[:1], high[:1], 1e-4 / n)
        return found[:, 0], value

    n, top = float(sample.n[0, 0]), height(best[None, None])[0, 0]
    drops = np.repeat(radii**2 / (2 * n), 2)
    centre, edges = np.full(drops.size, best[-1]), np.tile([low[-1], high[-1]], radii.size)
    if len(model.shape) == 1:
        ends = _reach(lambda _, x: top - height(x[:, None, None])[:, 0], centre, edges, drops, n)
        return np.append([best, best], ends).reshape(-1, 2, 1)

    first = np.full(drops.size, best[0])

    def profile_drop(rows: Rows, second: Floats) -> Floats:
        first[rows], value = ridge(second, first[rows])
        return top - value

    ends = _reach(profile_drop, centre, edges, drops, n).reshape(-1, 2)
    along = (1 - np.cos(np.linspace(0, np.pi, slices))) / 2
    second = (ends[:, :1] + np.diff(ends) * along).ravel()
    guess = (first[::2, None] + (first[1::2] - first[::2])[:, None] * along).ravel()
    crest, level, second = (np.repeat(x, 2) for x in (*ridge(second, guess), second))

    def slice_drop(rows: Rows, x: Floats) -> Floats:
        return level[rows] - height(np.column_stack([x, second[rows]])[:, None])[:, 0]

    left = np.repeat(drops, slices) - (top - level)
    sides = _reach(slice_drop, crest, np.tile([low[0], high[0]], crest.size // 2), left, n)
    rings = np.column_stack([sides, second]).reshape(radii.size, 2 * slices, 2)
    return np.concatenate([np.broadcast_to(best, rings[:1].shape), rings])


def _reach(
    drop: Callable[[Rows, Floats], Floats], start: Floats, edge: Floats, target: Floats, n: float
) -> Floats:
    """Go from each `start` towards its `edge`, until `drop` reaches `target` or the edge is met.

    The log of the drop is nearly linear in the log of the distance, so the secant method needs
    few steps there. A bracket catches it where the likelihood is flat or falls off a cliff.
    """
    found = start.copy()
    rows = np.flatnonzero((target * n > 1e-4) & (edge != start))
    far = np.log(np.abs(edge - start))[rows]
    x = np.minimum(np.log(2 * target[rows]) / 2, far)
    below, above = np.full(rows.size, -40.0), np.full(rows.size, np.inf)
    last_x, last_miss = x.copy(), np.full(rows.size, np.nan)
    for step in range(60):
        if not rows.size:
            break
        way = np.sign(edge - start)[rows] * np.exp(x)
        found[rows] = np.where(x >= far, edge[rows], start[rows] + way)
        miss = np.log(np.maximum(drop(rows, found[rows]) / target[rows], 1e-9))
        below, above = np.where(miss < 0, x, below), np.where(miss < 0, above, x)
        slope = (miss - last_miss) / (x - last_x)
        slope = np.where(np.isfinite(slope), np.maximum(slope, 0.01), 2)
        ahead = np.minimum(x - np.clip(miss / slope, -3, 3), far)
        halve = np.isfinite(above) & ((ahead <= below) | (ahead >= above) | (step > 12))
        ahead = np.where(halve, (np.maximum(below, above - 6) + above) / 2, ahead)
        go_on = (np.abs(miss) > 1e-3) & (below < far) & (above - below > 1e-6)
        rows, far, below, above, last_x, last_miss, x = (
            each[go_on] for each in (rows, far, below, above, x, miss, ahead)
        )
    return found
