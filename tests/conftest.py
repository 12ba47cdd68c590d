import os
from pathlib import Path

import pytest
from hypothesis import settings

from srel import cli

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=40)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def reference():
    """The folder of public data and reference fits, which is not part of the project."""
    folder = os.environ.get("SREL_REFERENCE")
    if not folder:
        pytest.skip("SREL_REFERENCE does not name the folder of reference data")
    return Path(folder)


@pytest.fixture
def srel_command(capsys, tmp_path, monkeypatch):
    """Run `srel ...` in this process, in an empty folder. Gives (status, stdout, stderr)."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        try:
            status = cli.main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture(scope="session")
def course(tmp_path_factory):
    """The course as `srel course` builds it. Tests must not change it."""
    folder = tmp_path_factory.mktemp("course")
    assert cli.main(["course", str(folder)]) == 0
    return folder
