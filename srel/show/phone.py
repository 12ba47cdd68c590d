"""A second drawing of a figure, narrow enough for its labels to be read on a phone.

Only a report's page can choose between two pictures, so only `srel run` asks for this one.
"""

import textwrap
from typing import Any

_INCHES = 3.9  # a phone shows about 3.4 of them, so the text keeps most of its size


def narrow(canvas: Any) -> None:
    """Lay a finished figure out again: panels one above another, and every label wrapped."""
    axes, legend_lines = canvas.axes, 0
    title = textwrap.fill(canvas.get_suptitle(), 37)
    canvas.suptitle(title, x=0.01, ha="left", size=11.5, weight="bold")
    if len(axes) > 1:
        grid = canvas.add_gridspec(len(axes), 1)
        for row, ax in enumerate(axes):
            ax.set_subplotspec(grid[row])
            ax.tick_params(labelleft=True)
    for ax in axes:
        for label in (ax.title, ax.xaxis.label, ax.yaxis.label):
            label.set_text(textwrap.fill(label.get_text(), 32))
        if sum(len(tick.get_text()) + 1 for tick in ax.get_xticklabels()) > 48:
            ax.tick_params(axis="x", labelrotation=40)
    for legend in list(canvas.legends):
        labels = [textwrap.fill(text.get_text(), 38) for text in legend.get_texts()]
        legend_lines += sum(label.count("\n") + 1 for label in labels)
        legend.remove()
        place = {"loc": "outside lower left", "frameon": False}
        for text in canvas.legend(legend.legend_handles, labels, **place).get_texts():
            text.set_parse_math(False)
    canvas.set_size_inches(_INCHES, 3 * len(axes) + 0.22 * (legend_lines + title.count("\n") + 1))
