"""The 95% likelihood intervals cover 0.935 to 0.965 on every setting of the two papers."""

import pytest

from srel import seeding
from tests.benchmarks.study_seeding import SETTINGS_1995, SETTINGS_1999


def within_target(coverage):
    return 0.935 - 2 * coverage.error <= coverage.value <= 0.965 + 2 * coverage.error


@pytest.mark.slow
@pytest.mark.parametrize("setting", SETTINGS_1995 + SETTINGS_1999, ids=str)
def test_with_theta_known(setting):
    assert within_target(seeding.study(10_000, **setting, intervals=["likelihood"]).coverage())


@pytest.mark.slow
@pytest.mark.parametrize("setting", SETTINGS_1999[3:], ids=str)
def test_with_theta_unknown(setting):
    names = ["likelihood", "theta_likelihood"]
    study = seeding.study(5000, **setting, assumed=None, intervals=names)
    assert all(within_target(study.coverage(name)) for name in names)


@pytest.mark.slow
def test_with_theta_unknown_and_heavy_ties():
    study = seeding.study(3000, 400, 100, theta=1.5, share=0.8, stop="time", tick=0.4, assumed=None)
    assert within_target(study.coverage())


def test_where_walds_interval_fails_the_likelihood_interval_does_not():
    study = seeding.study(2000, 400, 50, theta=1.5, share=0.9)
    assert within_target(study.coverage("likelihood"))
    assert study.coverage("wald").value < 0.9
