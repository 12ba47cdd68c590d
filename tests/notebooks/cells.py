"""Run some of a notebook's cells in this process, which is much quicker than a kernel."""

import ast
import json
from dataclasses import dataclass

from srel.datasets import shipped

PATHS = sorted(shipped("notebooks").glob("*.ipynb"))
CHAPTERS = [path for path in PATHS if not path.name.startswith("00")]


@dataclass
class Cell:
    source: str
    tags: set
    raw: dict

    @property
    def is_code(self):
        return self.raw["cell_type"] == "code"

    def run(self, variables):
        """Execute the cell, and return the value of its last line as a notebook would show it."""
        body = ast.parse(self.source).body
        last = (
            body.pop().value if isinstance(body[-1], ast.Expr) else ast.parse("None").body[0].value
        )
        exec(compile(ast.Module(body, []), "<cell>", "exec"), variables)
        return eval(compile(ast.Expression(last), "<cell>", "eval"), variables)


def read(path):
    return [
        Cell("".join(cell["source"]), set(cell["metadata"].get("tags", ())), cell)
        for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]
    ]


def run(path, *tags):
    """Run the cells tagged `setup`, and yield each with one of `tags` and what it shows."""
    variables = {}
    for cell in read(path):
        if cell.is_code and cell.tags & {"setup", *tags}:
            shown = cell.run(variables)
            if cell.tags & set(tags):
                yield cell, shown


def sliders(path):
    return [shown for _, shown in run(path, "slider")]
