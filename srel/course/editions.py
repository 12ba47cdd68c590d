"""The student's, the solved and the nbgrader edition of a notebook."""

import copy
import re

import nbformat
from nbformat import NotebookNode

from srel.workbook.cells import tags, without


def for_students(notebook: NotebookNode) -> NotebookNode:
    """No solutions, and nothing that was computed after one of them had run."""
    edition = _renumbered(without(notebook, ["solution"]))
    for cell in edition.cells:
        if cell.cell_type == "code" and "exercise" in tags(cell):
            cell.outputs, cell.execution_count = [], None
    return edition


def solved(notebook: NotebookNode) -> NotebookNode:
    """Each exercise followed by its solution, which ends with the check."""
    return _renumbered(without(notebook, ["check"]))


def _renumbered(notebook: NotebookNode) -> NotebookNode:
    for number, cell in enumerate((c for c in notebook.cells if c.cell_type == "code"), start=1):
        for holder in (cell, *cell.outputs):
            if "execution_count" in holder:
                holder.execution_count = number
    return notebook


def for_nbgrader(notebook: NotebookNode) -> NotebookNode:
    """The exercises alone, as the source of an nbgrader assignment: a mark for each check."""
    edition = copy.deepcopy(notebook)
    cells, starter, number = [nbformat.v4.new_markdown_cell(id="title")], None, 0
    cells[0].source = edition.cells[0].source.partition("\n")[0]
    for cell in edition.cells:
        is_code, role = cell.cell_type == "code", tags(cell)
        if is_code:
            cell.outputs, cell.execution_count = [], None
        if "starter" in role:
            starter, number = cell, number + 1
            cell.metadata.nbgrader = _marking(f"answer-{number}", solution=True)
        elif "check" in role:
            cell.metadata.nbgrader = _marking(f"check-{number}", grade=True, locked=True, points=1)
        elif "solution" in role and is_code and starter:
            work = re.sub(r"(?m)^check\(.*", "", cell.source).strip()
            starter.source += f"\n### BEGIN SOLUTION\n{work}\n### END SOLUTION"
        if role & {"setup", "exercise"}:
            cells.append(cell)
    edition.cells = cells
    return edition


def _marking(grade_id: str, **roles: object) -> NotebookNode:
    unset = {"grade": False, "solution": False, "locked": False, "task": False}
    return NotebookNode(unset | roles | {"grade_id": grade_id, "schema_version": 3})
