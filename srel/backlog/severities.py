"""Each defect's severity, and whether it blocks, by the release decision's own rule."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from srel.records import Defects
from srel.release.blockers import which_block


def graded(
    defects: Defects, blocking: str | Iterable[str] | None
) -> tuple[NDArray[np.str_], NDArray[np.bool_]]:
    """A defect with several labels, one to a line, goes by the gravest."""
    if defects.severity is None:
        return np.full(defects.n, ""), np.zeros(defects.n, bool)
    cells, each = np.unique(defects.severity, return_inverse=True)
    labels = [cell.split("\n") for cell in cells.tolist()]
    blocks = which_block({label for cell in labels for label in cell}, blocking)
    gravest = [min(cell, key=lambda x: (True, False, None).index(blocks[x])) for cell in labels]
    return np.array(gravest, str)[each], np.array([bool(blocks[x]) for x in gravest], bool)[each]
