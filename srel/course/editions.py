"""The student's, the solved and the nbgrader edition of a notebook."""

import copy
import re

from nbformat import NotebookNode, v4

from srel.course.solutions import Solution
from srel.workbook.cells import TEACHING, tags, without

_YOUR_DATA = """## Run it on your data

The rest of this chapter is the report that `srel run` makes. In the notebook, set `data` below to \
your file's path, and run the cells from here down."""
_NO_SLIDERS = "*If you see no sliders above, run that cell. They last only as long as the kernel.*"
_LESSON_PARAMETER = re.compile(r"\nreplications:.*")  # the one parameter that a lesson may read


def for_students(notebook: NotebookNode) -> NotebookNode:
    """The lesson first, no solutions, and exercises that have not been run."""
    edition = _for_reading(without(notebook, ["solution"]))
    for cell in edition.cells:
        if cell.cell_type == "code" and "exercise" in tags(cell):
            cell.outputs, cell.execution_count = [], None
    return edition


def solved(notebook: NotebookNode) -> NotebookNode:
    """The lesson first, and each solution as cells to run, where the student would have worked."""
    edition = without(notebook, ["starter", "check"])
    edition.cells = [part for cell in edition.cells for part in _unfolded(cell)]
    return _for_reading(edition)


def _for_reading(notebook: NotebookNode) -> NotebookNode:
    """The order of a lesson, and a line under each slider for when its kernel has gone."""
    cells = []
    for cell in _lesson_first(notebook).cells:
        cells.append(cell)
        if "slider" in tags(cell):
            metadata = {"tags": ["lesson", "needs-kernel"]}
            cells.append(v4.new_markdown_cell(_NO_SLIDERS, id=f"{cell.id}-run", metadata=metadata))
    notebook.cells = cells
    return _renumbered(notebook)


def _unfolded(cell: NotebookNode) -> list[NotebookNode]:
    if "solution" not in tags(cell):
        return [cell]
    solution = Solution.read(cell.source)
    printed = v4.new_output("stream", text=solution.printed)
    return [
        v4.new_markdown_cell(solution.explanation, id=cell.id, metadata=cell.metadata),
        v4.new_code_cell(
            solution.code, id=f"{cell.id}-code", metadata=cell.metadata, outputs=[printed]
        ),
    ]


def _lesson_first(notebook: NotebookNode) -> NotebookNode:
    """Move a chapter's report to its end, just before the references.

    The report runs from the parameters to the last code cell that is not teaching. Its `setup`
    cells and the size of the simulations stay, because the lesson needs them.
    """
    cells = notebook.cells
    first = next((i for i, cell in enumerate(cells) if "parameters" in tags(cell)), None)
    if first is None:
        return notebook
    teaching = [i for i, cell in enumerate(cells) if tags(cell) & set(TEACHING)]
    last = max(i for i, cell in enumerate(cells) if cell.cell_type == "code" and i not in teaching)
    moved = [i for i in range(first, last + 1) if "setup" not in tags(cells[i])]
    end = max(last, *teaching) + 1
    report = [
        v4.new_markdown_cell(_YOUR_DATA, id="your-data"),
        *(_demoted(cells[i]) for i in moved),
    ]
    lesson = [cells[i] for i in range(end) if i not in moved]
    if for_lesson := _LESSON_PARAMETER.search(cells[first].source):
        cells[first].source = _LESSON_PARAMETER.sub("", cells[first].source)
        lesson.insert(first, v4.new_code_cell(for_lesson[0].strip(), id="runs"))
        lesson[first].metadata.tags = ["lesson"]
    notebook.cells = lesson + report + cells[end:]
    return notebook


def _demoted(cell: NotebookNode) -> NotebookNode:
    if cell.cell_type == "markdown":
        cell.source = re.sub(r"(?m)^(?=##+ )", "#", cell.source)
    return cell


def _renumbered(notebook: NotebookNode) -> NotebookNode:
    for number, cell in enumerate((c for c in notebook.cells if c.cell_type == "code"), start=1):
        for holder in (cell, *cell.outputs):
            if "execution_count" in holder:
                holder.execution_count = number
    return notebook


def for_nbgrader(notebook: NotebookNode) -> NotebookNode:
    """The exercises alone, as the source of an nbgrader assignment: a mark for each check."""
    edition = copy.deepcopy(notebook)
    cells = [v4.new_markdown_cell(edition.cells[0].source.partition("\n")[0], id="title")]
    starters: list[NotebookNode] = []
    for cell in edition.cells:
        role = tags(cell)
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
        if "starter" in role:
            starters.append(cell)
            cell.metadata.nbgrader = _marking(f"answer-{len(starters)}", solution=True)
        elif "check" in role:
            name = f"check-{len(starters)}"
            cell.metadata.nbgrader = _marking(name, grade=True, locked=True, points=1)
        elif "checker" in role:  # nbgrader restores a locked cell before it marks
            cell.metadata.nbgrader = _marking("checker", locked=True)
        elif "solution" in role:
            work = re.sub(r"(?m)^check\(.*", "", Solution.read(cell.source).code).strip()
            starters[-1].source += f"\n### BEGIN SOLUTION\n{work}\n### END SOLUTION"
        if role & {"setup", "exercise"}:
            cells.append(cell)
    edition.cells = cells
    return edition


def _marking(grade_id: str, **roles: object) -> NotebookNode:
    unset = {"grade": False, "solution": False, "locked": False, "task": False}
    return NotebookNode(unset | roles | {"grade_id": grade_id, "schema_version": 3})
