"""srel works in any folder once installed from a wheel or from git."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


def run(*words, cwd):
    subprocess.run(list(map(str, words)), cwd=cwd, check=True, timeout=1200)


@pytest.mark.slow
def test_a_wheel_and_a_git_url_carry_the_notebooks_and_data(tmp_path):
    run(sys.executable, "-m", "venv", "env", cwd=tmp_path)
    scripts = tmp_path / "env" / ("Scripts" if sys.platform == "win32" else "bin")
    pip, srel = [scripts / "python", "-m", "pip", "--quiet"], scripts / "srel"
    run(*pip, "wheel", "--no-deps", ROOT, cwd=tmp_path)
    (wheel,) = tmp_path.glob("*.whl")
    (tmp_path / "mine.csv").write_text("gap\n1\n2\n4\n9\n")

    # With only the declared dependencies, every report and the course must work.
    run(*pip, "install", wheel, cwd=tmp_path)
    for name in (
        "seeded-faults",
        "seeding-sensitivity",
        "seeding-in-practice",
        "control-chart",
        "release-decision",
        "weekly-review",
    ):
        run(srel, "run", name, cwd=tmp_path)
    run(srel, "run", "jelinski-moranda", "mine.csv", cwd=tmp_path)
    run(srel, "course", "course", cwd=tmp_path)
    assert len(list(tmp_path.glob("reports/*/*.html"))) == 7

    run(*pip, "uninstall", "--yes", "srel", cwd=tmp_path)
    run(*pip, "install", f"git+{ROOT.as_uri()}", cwd=tmp_path)
    run(srel, "run", "jelinski-moranda", "sys1", cwd=tmp_path)
    stored = json.loads((tmp_path / "reports/jelinski-moranda/sys1.json").read_bytes())
    assert stored["results"]["upper_bound"] == 149
