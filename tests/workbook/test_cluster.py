"""Studies and batches on a real Dask scheduler and two workers, on loopback."""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager

import joblib
import numpy as np
import pytest

from srel import montecarlo
from srel.workbook import cluster
from tests import processes

distributed = pytest.importorskip("distributed")
DASK = [sys.executable, "-m", "dask"]


@contextmanager
def dask_cluster(folder, workers):
    """The workers run in a folder of their own, where the caller's relative paths lead nowhere."""
    folder.mkdir()
    port = processes.free_port()
    address, local = f"tcp://127.0.0.1:{port}", ["--host", "127.0.0.1", "--no-dashboard"]
    local += ["--dashboard-address", "127.0.0.1:0"]
    with ExitStack() as stack:

        def start(*words):
            return stack.enter_context(processes.started([*DASK, *words, *local], cwd=folder))

        scheduler = start("scheduler", "--port", port)
        running = [start("worker", address, "--nthreads", 1, "--no-nanny") for _ in range(workers)]
        with distributed.Client(address, timeout=120, set_as_default=False) as client:
            if workers:
                client.wait_for_workers(workers, timeout=120)
        yield address, scheduler, running


def test_a_study_equals_the_serial_one_even_if_a_worker_is_killed(tmp_path):
    started, go = tmp_path / "started", tmp_path / "go"
    started.mkdir()

    def draw(rng, size):
        import os
        import time

        (started / str(os.getpid())).touch()
        while not go.exists():  # holds each worker in mid-chunk until one has been killed
            time.sleep(0.05)
        return {"x": rng.normal(size=size)}

    def study(address):
        with distributed.Client(address), joblib.parallel_config(backend="dask"):
            return montecarlo.simulate(draw, 4000, rng=7, chunk=100)

    with dask_cluster(tmp_path / "far", 2) as (address, _, workers), ThreadPoolExecutor() as pool:
        remote = pool.submit(study, address)
        try:
            processes.wait_for(lambda: all((started / str(w.pid)).exists() for w in workers))
            workers[0].kill()
        finally:
            go.touch()
        outcomes = remote.result(timeout=120)
    assert np.array_equal(outcomes["x"], montecarlo.simulate(draw, 4000, rng=7, chunk=100)["x"])


@pytest.mark.slow
def test_a_batch_equals_the_serial_one_even_if_a_worker_is_killed(srel_command, tmp_path):
    names = [f"{k}.csv" for k in (12, 13, 14, 15)]
    for name in names:
        gaps = np.random.default_rng(int(name[:2])).exponential(np.arange(1, int(name[:2])))
        (tmp_path / name).write_text("gap\n" + "\n".join(map(str, gaps)))
    run = ["run", "jelinski-moranda", *names]
    with dask_cluster(tmp_path / "far", 2) as (address, _, workers):
        command = [*processes.SREL, *run, "--scheduler", address, "-o", "remote"]
        with processes.started(command, cwd=tmp_path) as batch:
            (kernel,) = processes.wait_for(lambda: processes.kernels(workers[0]))
            workers[0].kill()
            assert batch.wait(timeout=400) == 0
        processes.wait_for(lambda: not processes.alive(kernel), 60)
    assert srel_command(*run, "-o", "serial")[0] == 0
    serial = [p for p in (tmp_path / "serial/jelinski-moranda").iterdir() if p.suffix != ".ipynb"]
    assert len(serial) == 10
    for path in serial:
        assert path.read_bytes() == (tmp_path / "remote/jelinski-moranda" / path.name).read_bytes()
    assert json.loads(serial[0].with_name("15.json").read_bytes())["results"]["n"] == 14


@pytest.mark.slow
def test_losing_the_scheduler_ends_the_run_with_a_message(tmp_path):
    with dask_cluster(tmp_path / "far", 1) as (address, scheduler, workers):
        command = [
            *processes.SREL,
            "run",
            "jelinski-moranda",
            "nlr",
            "sys1",
            "--scheduler",
            address,
        ]
        with processes.started(command, cwd=tmp_path, stderr=subprocess.PIPE) as batch:
            processes.wait_for(lambda: processes.kernels(workers[0]))
            scheduler.kill()
            _, err = batch.communicate(timeout=120)
    assert batch.returncode == 1 and "cluster" in err and "Traceback" not in err


def test_a_scheduler_with_no_workers_or_none_at_all_is_a_clear_error(
    srel_command, tmp_path, monkeypatch
):
    monkeypatch.setattr(cluster, "_SECONDS", 2)
    with dask_cluster(tmp_path / "far", 0) as (address, _, _):
        status, _, err = srel_command("run", "jelinski-moranda", "--scheduler", address)
        assert status == 2 and "has no workers" in err
    status, _, err = srel_command("run", "jelinski-moranda", "--scheduler", address)
    assert status == 2 and f"No Dask scheduler answers at {address}" in err


def test_a_missing_extra_is_named(srel_command, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    status, _, err = srel_command("run", "jelinski-moranda", "--scheduler", "tcp://127.0.0.1:1")
    assert status == 2 and "[dask]" in err
