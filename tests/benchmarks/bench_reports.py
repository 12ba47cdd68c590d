"""The command line, whole reports, sliders and workers."""

import atexit
import shutil
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import nbformat
import numpy as np

import srel
from srel import jelinski_moranda
from srel.workbook import catalog
from srel.workbook.cells import tidy
from tests.benchmarks.harness import benchmark
from tests.notebooks import cells

IMPORTS = "import ipywidgets, joblib, matplotlib.figure, numpy, scipy.optimize, scipy.special"
CHAPTERS = range(1, len(cells.CHAPTERS) + 1)
BUNDLED = ("weekly-review", "test-effort", "found-twice")  # these take no gaps or seeding log
LEAN = """import runpy, sys
sys.modules["rfc3987_syntax"] = None
runpy.run_module("papermill", run_name="__main__")
"""


def scratch():
    folder = Path(tempfile.mkdtemp())
    atexit.register(shutil.rmtree, folder)
    return folder


def command(folder, *words):
    arguments = [sys.executable, "-m", *map(str, words)]
    return partial(subprocess.run, arguments, cwd=folder, check=True, capture_output=True)


def write_gaps(folder, size):
    if size == 136:
        gaps = srel.load("sys1").gaps
    else:
        gaps = jelinski_moranda.simulate(round(1.25 * size), failures=size, rng=0).gaps * size
    np.savetxt(folder / "gaps.csv", gaps, fmt="%.6g", header="gap", comments="")
    return "gaps.csv"


def write_log(folder, size):
    """Four fifths of the faults found, a fifth of which were seeded."""
    seeded = size // 4
    kinds = np.random.default_rng(0).permutation(["seeded"] * seeded + ["real"] * size)[:size]
    (folder / "log.csv").write_text("\n".join(["kind", *kinds]))
    return "log.csv", "-p", "seeded", seeded


@benchmark("Start-up", sizes=(136, 1360), target="`--help` in 0.3 s, `check` in 1.5 s")
def start_up(size):
    folder = scratch()
    return {
        "Python alone": partial(subprocess.run, [sys.executable, "-c", ""], check=True),
        "srel --help": command(folder, "srel", "--help"),
        "srel check": command(folder, "srel", "check", write_gaps(folder, size)),
    }


@benchmark("The gate, on a Jira export", sizes=(2500, 25_000), target="about a second at 2,500")
def gate(size):
    folder, rng = scratch(), np.random.default_rng(0)
    minutes = np.sort(rng.integers(0, 4 * 365 * 1440, size)).astype("timedelta64[m]")
    rows = zip(np.datetime64("2020-01-01T00:00") + minutes, rng.integers(0, 10, size), strict=True)
    lines = [f"{created},Done,Major,part {part}" for created, part in rows]
    (folder / "jira.csv").write_text("\n".join(["Created,Status,Priority,Component", *lines]))
    decide = ("srel", "decide", "jira.csv", "-p", "target_rate", size / 100)
    return {
        "srel decide": command(folder, *decide),
        "with --history": command(folder, *decide, "--history", "history.jsonl"),
        "with --by, on ten groups": command(folder, *decide, "--by", "Component"),
    }


@benchmark(
    "Whole reports",
    sizes=(136, 1360, 100_000),
    target="on SYS1 (136), twice the first row, and four times for the release decision; "
    "a minute and 2 GB at 100,000",
)
def reports(size):
    folder = scratch()
    notebook = tidy(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(IMPORTS)]))
    nbformat.write(notebook, folder / "imports.ipynb")
    contenders = {
        "papermill, imports only": command(folder, "papermill", "imports.ipynb", "o.ipynb")
    }
    # srel's command skips one slow and needless import, so the baseline is also timed without it.
    (folder / "lean.py").write_text(LEAN)
    contenders["the same, without rfc3987_syntax"] = command(
        folder, "lean", "imports.ipynb", "o.ipynb"
    )
    gaps, log = write_gaps(folder, size), write_log(folder, size)
    for name, notebook in catalog.NOTEBOOKS.items():
        if name not in BUNDLED:
            data = log if notebook.takes == "seeding log" else [gaps]
            contenders[name] = command(folder, "srel", "run", name, *data)
    return contenders


@benchmark("Whole reports on exports, effort and findings, bundled", sizes=(1,), target="none")
def bundled_reports(_):
    return {name: command(scratch(), "srel", "run", name) for name in BUNDLED}


@benchmark("Sliders: one redraw, by chapter", sizes=CHAPTERS, target="0.3 s")
def sliders(size):
    found = enumerate(cells.sliders(cells.CHAPTERS[size - 1]), start=1)
    return {f"{number}: {', '.join(each.controls)}": each.draw for number, each in found}


@benchmark("Whole notebooks with their lessons, by chapter", sizes=CHAPTERS, target="30 s")
def lessons(size):
    return {"papermill": command(scratch(), "papermill", cells.CHAPTERS[size - 1], "o.ipynb")}


@benchmark(
    "A study on two workers: runs of a coverage simulation",
    sizes=(10_000, 100_000),
    target="one worker takes 1.7 times as long on a long study",
)
def workers(size):
    study = partial(jelinski_moranda.coverage, 50, failures=40, runs=size)
    return {"two workers": partial(study, n_jobs=2), "one worker": partial(study, n_jobs=1)}
