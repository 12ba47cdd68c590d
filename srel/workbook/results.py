"""The results JSON that accompanies each report."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

FORMAT = 1
KEY = "srel"  # under this name the results sit in the metadata of the answer's output


def strict(value: Any) -> Any:
    """`value` in the types of strict JSON, where infinity is null."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [strict(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    if value is None or isinstance(value, str | int | float):
        return value
    raise TypeError(f"a result of type {type(value).__name__} has no form in JSON")


def of(answer: Any) -> dict[str, Any]:
    """The part of the JSON that an answer fills."""
    said = {"answer": answer.headline, "text": answer.text.plain, "warnings": answer.warnings}
    return dict(strict(said | {"notes": answer.notes, "results": answer.results}))


def _stored(cell: Any) -> list[dict[str, Any]]:
    return [o["metadata"][KEY] for o in cell.get("outputs", ()) if KEY in o.get("metadata", ())]


def position(cells: list[Any]) -> int:
    """Which of an executed notebook's cells holds the answer."""
    return next(index for index, cell in enumerate(cells) if _stored(cell))


def find(cells: list[Any]) -> dict[str, Any]:
    """What `Report.answer` stored in an executed notebook."""
    return dict(_stored(cells[position(cells)])[0])
