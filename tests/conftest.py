import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=40)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def reference():
    """The folder of public data and reference fits, which is not part of the project."""
    folder = os.environ.get("SREL_REFERENCE")
    if not folder:
        pytest.skip("SREL_REFERENCE does not name the folder of reference data")
    return Path(folder)
