"""Choose a notebook's cells by their tags, and tidy them."""

import copy
from collections.abc import Collection

import nbformat
from nbformat import NotebookNode

TEACHING = ("lesson", "exercise", "solution")
_WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def tags(cell: NotebookNode) -> set[str]:
    return set(cell.metadata.get("tags", ()))


def without(notebook: NotebookNode, dropped: Collection[str]) -> NotebookNode:
    """A copy that lacks the cells with any of the `dropped` tags."""
    edition = copy.deepcopy(notebook)
    edition.cells = [cell for cell in edition.cells if not tags(cell) & set(dropped)]
    return edition


def tidy(notebook: NotebookNode) -> NotebookNode:
    """Strip what one execution leaves behind: timings, versions and links to dead widgets."""
    notebook.metadata = nbformat.from_dict(
        {
            "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
            "language_info": {"name": "python"},
        }
    )
    for cell in notebook.cells:
        kept = cell.metadata.get("tags")
        cell.metadata = nbformat.from_dict({"tags": kept} if kept else {})
        if "checker" in tags(cell):  # a primer's checks would give its answers away
            cell.metadata.jupyter = {"source_hidden": True}
        for output in cell.get("outputs", ()):
            if "data" in output:
                output.data.pop(_WIDGET_VIEW, None)
                output.metadata = {k: v for k, v in output.metadata.items() if k == "image/png"}
    return notebook
