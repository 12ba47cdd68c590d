import math
import sys
import tracemalloc
from types import SimpleNamespace

import numpy as np
import pytest

from srel import DataError, montecarlo


def normals(rng, size):
    return {"x": rng.normal(size=size)}


def test_results_are_identical_for_any_number_of_workers():
    serial, parallel = (
        montecarlo.simulate(normals, 2500, rng=3, n_jobs=n_jobs)["x"] for n_jobs in (1, 2)
    )
    assert np.array_equal(serial, parallel)
    assert np.unique(serial).size == 2500, "each chunk has numbers of its own"
    assert not np.array_equal(serial, montecarlo.simulate(normals, 2500, rng=4)["x"])


def test_a_generator_moves_on_between_studies():
    rng = np.random.default_rng(0)
    first, second = (montecarlo.simulate(normals, 5, rng=rng)["x"] for _ in range(2))
    assert not np.array_equal(first, second)


def test_memory_is_bounded_by_the_chunk():
    montecarlo.simulate(normals, 1)  # so that imports are not counted
    tracemalloc.start()
    montecarlo.simulate(lambda rng, size: {"x": rng.random((size, 500))[:, 0]}, 10_000, chunk=100)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10_000 * 500 * 8 / 10


@pytest.mark.parametrize("summary", [montecarlo.mean, montecarlo.sd, montecarlo.quantile])
def test_the_stated_error_is_the_real_spread_of_repeated_studies(summary):
    studies = [summary(x) for x in np.random.default_rng(0).exponential(size=(400, 2000))]
    spread = np.std([study.value for study in studies], ddof=1)
    stated = np.mean([study.error for study in studies])
    assert stated == pytest.approx(spread, rel=4 / math.sqrt(2 * 400))


def test_infinite_outcomes_give_an_infinite_mean_but_may_leave_a_median():
    outcomes = [*range(99), math.inf]
    assert montecarlo.mean(outcomes).value == montecarlo.sd(outcomes).value == math.inf
    assert montecarlo.quantile(outcomes).value == 49


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: montecarlo.simulate(normals, 0), "runs is 0"),
        (lambda: montecarlo.simulate(normals, 5, rng=-1), "rng is -1"),
        (lambda: montecarlo.simulate(lambda rng, size: {"x": [1]}, 5), "one row for each run"),
        (lambda: montecarlo.mean([1, math.nan]), "NaN"),
    ],
)
def test_misuse_is_explained(call, words):
    with pytest.raises(DataError, match=words):
        call()


@pytest.mark.parametrize("has_keyboard", [True, False])
def test_a_kernel_shows_progress_only_to_a_person(monkeypatch, has_keyboard):
    kernel = SimpleNamespace(get_parent=lambda: {"content": {"allow_stdin": has_keyboard}})
    ipython = SimpleNamespace(get_ipython=lambda: SimpleNamespace(kernel=kernel))
    monkeypatch.setitem(sys.modules, "IPython", ipython)
    items = [1, 2]
    passed = montecarlo.progress(items, 2, "chunk")
    assert (passed is not items) == has_keyboard and list(passed) == items
