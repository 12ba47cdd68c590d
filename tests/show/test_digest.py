import numpy as np
import pytest

from srel import show

X = np.linspace(0, 1, 50)
DRAWINGS = {
    "line": lambda ax, y: ax.plot(X, y),
    "scatter": lambda ax, y: ax.scatter(X, y),
    "band": lambda ax, y: ax.fill_between(X, y - 1, y),
    "bars": lambda ax, y: ax.bar(X, y, width=0.01),
}


def digest(draw, y):
    ax = show.figure("Title", "x", "y")
    draw(ax, y)
    return show.picture(ax, "A figure.").digest


def test_a_digest_gives_the_series_its_points_and_its_ranges():
    line = digest(lambda ax, y: ax.plot([0, 1, 2], y, label="Mine"), [3, 6, 12])
    assert line == "Mine: 3 points, x 0 to 2, y 3 to 12, mean 7, late 10"


@pytest.mark.parametrize("kind", DRAWINGS)
def test_it_ignores_rounding_noise_and_notices_a_blank_bent_or_mirrored_series(kind):
    usual = digest(DRAWINGS[kind], X)
    assert digest(DRAWINGS[kind], X * (1 + 1e-9)) == usual
    assert usual not in [digest(DRAWINGS[kind], y) for y in (X * np.nan, X**1.1, X[::-1])]
