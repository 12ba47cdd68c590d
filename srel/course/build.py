"""`srel course`: every edition of the course, from the one set of notebooks."""

from collections.abc import Mapping
from importlib import resources
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from srel.course import editions, graded
from srel.errors import DataError
from srel.workbook import catalog, files, pages


def build(folder: Path, *, students: Path | None = None, seed: str | None = None) -> list[Path]:
    """Write the course to `folder`. Return the changed files that were left as they are."""
    if seed is not None and students is None:
        raise DataError("--seed decides the students' datasets. Give --students FILE as well.")
    texts = graded.work(graded.read_ids(students), seed or "") if students else {}
    full = {path.name: nbformat.read(path, as_version=4) for path in catalog.paths()}
    student = {name: editions.for_students(notebook) for name, notebook in full.items()}
    solved = {name: editions.solved(notebook) for name, notebook in full.items()}
    for name in full:
        texts[f"student/{name}"] = nbformat.writes(student[name]) + "\n"
        texts[f"solutions/{name}"] = nbformat.writes(solved[name]) + "\n"
    for number, name in enumerate(list(full)[1:], start=1):
        source = editions.for_nbgrader(full[name])
        texts[f"nbgrader/source/chapter{number}/{name}"] = nbformat.writes(source) + "\n"
    texts |= _site("pages", student) | _site("solutions/pages", solved)
    texts["README.md"] = _template("course.md")
    texts["nbgrader/nbgrader_config.py"] = _template("nbgrader_config.txt")
    if students:
        texts["graded/assignment.md"] = _template("assignment.md")
    return files.hand_out(folder, texts)


def _template(name: str) -> str:
    return (resources.files("srel.course") / "templates" / name).read_text(encoding="utf-8")


def _site(folder: str, notebooks: Mapping[str, NotebookNode]) -> dict[str, str]:
    links = {name: Path(name).with_suffix(".html").name for name in notebooks}
    chapters = [
        {
            "number": number,
            "page": links[name],
            "title": pages.title(notebook),
            "about": pages.lead(notebook),
        }
        for number, (name, notebook) in enumerate(notebooks.items())
    ]
    site = {f"{folder}/index.html": pages.page("index", chapters=chapters)}
    for number, (name, notebook) in enumerate(notebooks.items()):
        site[f"{folder}/{links[name]}"] = pages.page(
            "chapter",
            title=chapters[number]["title"],
            body=pages.chapter_body(notebook, links),
            before=chapters[number - 1] if number else None,
            after=chapters[number + 1] if number + 1 < len(chapters) else None,
        )
    return site
