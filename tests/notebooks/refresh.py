"""Re-execute notebooks and tidy them for commit: python -m tests.notebooks.refresh [PATH ...]"""

import dataclasses
import hashlib
import sys
from pathlib import Path

import nbformat

from srel.course.solutions import Solution
from srel.errors import RunError
from srel.workbook import catalog, cells, files
from srel.workbook.execute import execute
from tests.notebooks.cells import printed_by, set_up


def run_solutions(notebook, path):
    """Write under each solution's code what it prints. No kernel does, since it is Markdown."""
    found = [cell for cell in notebook.cells if "solution" in cells.tags(cell)]
    variables = set_up(path) if found else {}
    for cell in found:
        solution = Solution.read(cell.source)
        printed = printed_by(solution, variables)
        cell.source = dataclasses.replace(solution, printed=printed).markdown


def refresh(path):
    notebook = cells.tidy(execute(nbformat.read(path, as_version=4)))
    run_solutions(notebook, path)
    seen = []
    for cell in notebook.cells:  # ids that change only when the cell does
        seen.append(cell.source)
        key = f"{seen.count(cell.source)} {cell.source}"
        cell.id = hashlib.sha256(key.encode()).hexdigest()[:8]
    files.write({path: nbformat.writes(notebook) + "\n"})


if __name__ == "__main__":
    for path in list(map(Path, sys.argv[1:])) or catalog.paths().values():
        print(path.name, flush=True)
        try:
            refresh(path)
        except RunError as error:
            sys.exit(str(error))
