"""One report, from the input's bytes to the report's text.

A job carries all that it needs, so it can run on a machine that does not share the caller's disk.
"""

import hashlib
import json
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from srel._version import __version__
from srel.errors import RunError
from srel.markup import PHONE_SWITCH
from srel.reading.source import name_of
from srel.workbook import catalog, inputs, results


@dataclass(frozen=True)
class Job:
    notebook: str
    values: dict[str, Any]  # every parameter, with `data` as the user typed it
    content: bytes | None  # None when the notebook runs without data
    version: str = __version__

    @property
    def heading(self) -> dict[str, Any]:
        """The part of the results JSON that says what was run, and on what."""
        source = self.content is not None and {
            "name": name_of(self.values["data"]),
            "sha256": hashlib.sha256(self.content).hexdigest(),
        }
        return {
            "format": results.FORMAT,
            "srel": self.version,
            "notebook": self.notebook,
            "parameters": results.strict(self.values),
            "input": source or None,
        }

    def run(self) -> dict[str, str]:
        """The report's three files by suffix, the JSON last."""
        if self.version != __version__:
            raise RunError(
                f"This worker has srel {__version__}, and the caller {self.version}. "
                "Install the same version on every machine."
            )
        notebook, values = catalog.find(self.notebook), self.values
        with tempfile.TemporaryDirectory(prefix="srel-", ignore_cleanup_errors=True) as folder:
            # Bad input is refused here, before a kernel starts.
            if self.content is None or inputs.is_bundled(values["data"]):
                inputs.read_for(notebook, values)
            else:
                copy = Path(folder) / name_of(values["data"])
                copy.write_bytes(self.content)
                inputs.read_for(notebook, values | {"data": copy})
                values = values | {"data": f"./{copy.name}"}
            return self._export(notebook, values, Path(folder))

    def _export(
        self, notebook: catalog.Notebook, values: dict[str, Any], folder: Path
    ) -> dict[str, str]:
        import nbformat

        from srel.workbook import cells, pages
        from srel.workbook.execute import execute

        short = cells.without(nbformat.read(notebook.path, as_version=4), cells.TEACHING)
        changed = {k: v for k, v in values.items() if v != notebook.parameters[k].default}
        executed = execute(short, changed, folder=folder, environment={PHONE_SWITCH: "1"})
        stored = self.heading | results.find(executed.cells)
        facts = {k: v for k, v in values.items() if k in changed and k != "data"}
        name = ""
        if stored["input"]:
            name, facts["SHA-256 of the data"] = (
                f"Data: {stored['input']['name']}",
                stored["input"]["sha256"],
            )
        return {
            ".html": pages.report(executed, name, facts, is_named=f"\n{name}\n" in stored["text"]),
            ".ipynb": nbformat.writes(cells.tidy(executed)) + "\n",
            ".json": json.dumps(stored, indent=2, ensure_ascii=False, allow_nan=False) + "\n",
        }
