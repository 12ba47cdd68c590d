import math

import numpy as np
import pytest

import srel
from srel import montecarlo
from srel.course import chapter4
from srel.course.chapter4 import split


def test_a_split_uses_each_fault_once_and_seeds_only_those_marked():
    times = np.arange(1.0, 101)
    log = split(times, times % 2 == 0, faults=30, seeded=20, share=0.5, rng=1)
    assert log.seeded_found == 10 and log.is_seeded[-1]
    assert np.unique(log.times).size == log.n
    assert (log.times[log.is_seeded] % 2 == 0).all()


def test_the_last_input_is_logged_in_full():
    log = split(np.ones(50), np.full(50, True), faults=30, seeded=20, share=0.5, rng=1)
    assert (log.real_found, log.seeded_found) == (30, 20)


def test_faults_that_never_fail_can_be_seeded_but_are_never_real():
    times = np.r_[np.arange(1.0, 31), np.full(20, math.inf)]
    log = split(times, np.full(50, True), faults=30, seeded=20, rng=1)
    assert (log.real_found, log.seeded_found) == (30, 0)


@pytest.mark.parametrize(
    ("can_seed", "words"), [(np.full(9, True), "needed"), ([True], "each"), (np.ones(9), "True")]
)
def test_an_impossible_split_is_refused(can_seed, words):
    with pytest.raises(srel.DataError, match=words):
        split(np.ones(9), can_seed)


def test_random_labels_keep_the_coverage_on_real_mutants_and_easy_seeds_lose_it():
    mutants = chapter4.load_mutants()
    fair, easy = (mutants.trial(m, 40) for m in (mutants.fails, mutants.pilot_failure <= 50))
    for method in ("Mills", "θ = 1"):
        assert fair[method][:, 1].mean() >= 0.95 - 3 * math.sqrt(0.95 * 0.05 / 40)
        assert montecarlo.mean(fair[method][:, 0]).agrees_with(400)
        assert easy[method][:, 1].mean() < 0.5
