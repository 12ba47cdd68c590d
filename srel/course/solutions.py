"""A worked solution, as one Markdown cell: folded in every viewer, and impossible to run.

A code cell would share its variables with the student, and could replace their answer with its own.
"""

import re
from dataclasses import dataclass
from typing import Self

_CELL = re.compile(
    r"<details><summary>Solution to exercise (?P<exercise>\S+)</summary>\s+(?P<explanation>.*?)\s+"
    r"```python\n(?P<code>.*?)\n```\s+(?:```text\n(?P<printed>.*?)\n```\s+)?</details>\s*",
    re.DOTALL,
)


@dataclass(frozen=True)
class Solution:
    """An explanation, code that ends by calling the check, and what that code prints."""

    exercise: str
    explanation: str
    code: str
    printed: str = ""

    @classmethod
    def read(cls, source: str) -> Self:
        """The solution in a cell that `markdown` wrote, or that has the same form."""
        if not (match := _CELL.fullmatch(source)):
            raise ValueError(f"This cell does not have the form of a solution:\n{source}")
        return cls(**match.groupdict(""))

    @property
    def markdown(self) -> str:
        parts = [
            f"<details><summary>Solution to exercise {self.exercise}</summary>",
            self.explanation,
            f"```python\n{self.code}\n```",
            self.printed and f"```text\n{self.printed}\n```",
            "</details>",
        ]
        return "\n\n".join(filter(None, parts))
