import math
from itertools import product

import numpy as np
import pytest
from scipy import stats

from srel import DataError, datasets, montecarlo, seeding
from tests.seeding import oracle


def simulated_log_csv():
    """The text of data/simulated_log.csv. Times are in hours."""
    log = seeding.simulate(400, 100, theta=1, share=0.8, intensity=lambda t: 0.01, rng=1995)
    kinds = np.where(log.is_seeded, "seeded", "real")
    return "time,kind\n" + "".join(f"{t:.4f},{k}\n" for t, k in zip(log.times, kinds, strict=True))


def test_the_bundled_log_is_made_by_the_simulator():
    assert datasets.BUNDLED["simulated-log"].path.read_text() == simulated_log_csv()


def test_each_order_is_as_common_as_the_model_says():
    logs = seeding.simulate_logs(20_000, 4, 3, theta=2, share=1, rng=0)
    for order in product([False, True], repeat=3):
        share = montecarlo.mean((logs.is_seeded[:, :3] == order).all(axis=1))
        assert share.agrees_with(oracle.chance_of_order(order, 4, 3, 2))


@pytest.mark.parametrize(
    ("share", "found"), [(0.3, 15), (0.14, 7), (0.31, 16), (1, 50), (1e-12, 1)]
)
def test_the_count_rule_stops_at_a_seeded_detection(share, found):
    logs = seeding.simulate_logs(50, 100, 50, share=share, rng=0)
    assert (logs.seeded_found == found).all()
    assert logs.is_seeded[np.arange(50), logs.n - 1].all()


def test_the_time_rule_finds_binomial_numbers():
    logs = seeding.simulate_logs(3000, 40, 20, theta=2, share=0.5, stop="time", rng=0)
    for found, law in [
        (logs.seeded_found, stats.binom(20, 0.5)),
        (logs.real_found, stats.binom(40, 0.75)),
    ]:
        assert montecarlo.mean(found).agrees_with(law.mean())
        assert montecarlo.sd(found).agrees_with(law.std())


@pytest.mark.parametrize(
    ("intensity", "integral"),
    [
        (lambda t: 2 * t, lambda t: t**2),
        (lambda t: 1 + np.sin(9 * t), lambda t: t + (1 - np.cos(9 * t)) / 9),
        (lambda t: 1e-6 * (t > 5000), lambda t: 1e-6 * (t - 5000)),
        (lambda t: 0.5 / np.sqrt(t), np.sqrt),
    ],
)
def test_an_intensity_moves_the_times_and_not_the_order(intensity, integral):
    steady = seeding.simulate(50, 20, rng=0)
    varying = seeding.simulate(50, 20, intensity=intensity, rng=0)
    assert integral(varying.times) == pytest.approx(steady.times, abs=1e-5)
    assert np.array_equal(varying.is_seeded, steady.is_seeded)


def test_a_tick_rounds_times_up():
    exact, daily = (seeding.simulate(50, 20, tick=tick, rng=0) for tick in (None, 0.25))
    assert daily.times.tolist() == [math.ceil(4 * t) / 4 for t in exact.times]
    assert "Simulated" in daily.notes[0]


def test_a_study_with_no_standard_error_has_no_wald_coverage():
    study = seeding.study(20, 0, 10)
    assert (study.coverage("wald").value, study.coverage().value) == (math.inf, 1)


@pytest.mark.slow
def test_a_study_is_the_same_with_two_workers():
    serial, parallel = (seeding.study(1100, 20, 10, n_jobs=jobs) for jobs in (1, 2))
    assert np.array_equal(serial.intervals["likelihood"], parallel.intervals["likelihood"])
    assert np.array_equal(serial.faults, parallel.faults)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"share": 50}, "share is 50"),
        ({"share": 1, "stop": "time"}, "below 1"),
        ({"stop": "never"}, "stop is 'never'"),
        ({"theta": 0}, "theta is 0"),
        ({"tick": 0}, "tick is 0"),
        ({"intensity": lambda t: -1}, "intensity is -1"),
        ({"intensity": math.exp}, "written with numpy"),
        ({"intensity": lambda t: 0.01 * np.exp(-t)}, "dies away"),
    ],
)
def test_bad_settings_are_named(options, words):
    with pytest.raises(DataError, match=words):
        seeding.simulate(50, 20, rng=0, **options)
