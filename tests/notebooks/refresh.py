"""Re-execute notebooks and tidy them for commit: python -m tests.notebooks.refresh [PATH ...]"""

import hashlib
import sys
from pathlib import Path

import nbformat

from srel.errors import RunError
from srel.workbook import catalog, cells, files
from srel.workbook.execute import execute


def refresh(path):
    notebook = cells.tidy(execute(nbformat.read(path, as_version=4)))
    seen = []
    for cell in notebook.cells:  # ids that change only when the cell does
        seen.append(cell.source)
        key = f"{seen.count(cell.source)} {cell.source}"
        cell.id = hashlib.sha256(key.encode()).hexdigest()[:8]
    files.write({path: nbformat.writes(notebook) + "\n"})


if __name__ == "__main__":
    for path in list(map(Path, sys.argv[1:])) or catalog.paths():
        print(path.name, flush=True)
        try:
            refresh(path)
        except RunError as error:
            sys.exit(str(error))
