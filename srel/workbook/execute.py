"""Execute a notebook with papermill, in this Python environment and with a time limit."""

import logging
import os
import re
import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import papermill
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbformat import NotebookNode

from srel.errors import DataError, RunError

CELL_SECONDS = 600

# Failures are reported as exceptions, so the libraries' own accounts of them are not wanted.
_QUIET = logging.getLogger("papermill")
_QUIET.setLevel(logging.CRITICAL)


def execute(
    notebook: NotebookNode,
    parameters: Mapping[str, object] | None = None,
    *,
    folder: Path | None = None,
    cell_seconds: int = CELL_SECONDS,
    environment: Mapping[str, str] | None = None,
) -> NotebookNode:
    """Return the notebook, executed in `folder`. However this ends, its kernel is gone.

    If this process is killed outright, the kernel notices and exits by itself.
    """
    kernels: list[Any] = []
    with tempfile.TemporaryDirectory(prefix="srel-", ignore_cleanup_errors=True) as scratch:

        class Manager(AsyncKernelManager):
            def __init__(self, **options: Any) -> None:
                # With no folders to search, the only kernel to be found is this Python's own.
                super().__init__(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), **options)
                self.log = _QUIET
                self.connection_file = str(Path(scratch) / "kernel.json")
                # Sockets in a private folder cannot collide with another run's ports. Their
                # paths may be about 100 bytes long.
                if os.name == "posix" and len(os.fsencode(scratch)) < 90:
                    self.transport, self.ip = "ipc", str(Path(scratch) / "k")

            async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
                kernels.append(self)
                await super().start_kernel(
                    **options,
                    cwd=folder or scratch,
                    # An empty IPYTHONDIR keeps a user's start-up scripts out of the report.
                    env={**os.environ, **(environment or {})}
                    | {"IPYTHONDIR": scratch, "PYTHONSAFEPATH": "1"},
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                )

        try:
            return papermill.execute_notebook(
                notebook,
                None,
                parameters=dict(parameters or {}),
                kernel_name="python3",
                progress_bar=False,
                request_save_on_cell_execute=False,
                execution_timeout=cell_seconds,
                kernel_manager_class=Manager,
                shutdown_kernel="immediate",
                # A data file named random.py must never be imported.
                extra_arguments=["--InteractiveShellApp.ignore_cwd=True"],
            )
        except papermill.PapermillExecutionError as error:
            if error.ename == DataError.__name__:
                raise DataError(error.evalue) from None
            trace = re.sub(r"\x1b\[[0-9;]*m", "", "\n".join(error.traceback))
            raise RunError(f"A cell failed with {error.ename}: {error.evalue}\n{trace}") from None
        except TimeoutError:
            raise RunError(f"A cell ran for over {cell_seconds} s, and was stopped.") from None
        except RuntimeError as error:
            raise RunError(f"The notebook's kernel stopped: {error}") from None
        finally:
            for manager in kernels:
                if process := getattr(manager.provisioner, "process", None):
                    process.kill()
                    process.wait()
