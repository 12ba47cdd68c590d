"""Results as figures, tables, sentences and sliders, for the notebooks.

Every function returns an object that a notebook displays when it ends a cell. Text is plain and
always escaped, so a user's file name or heading is shown as typed. The modules named after the
methods, such as `srel.show.jelinski_moranda`, hold each chapter's own displays.
"""

from srel.show.figures import COLOURS, Picture, figure, mark_infinite, panels, picture
from srel.show.markup import Answer, Text, stack, table, text, warning
from srel.show.widgets import Range, Sliders, sliders
from srel.wording import count, duration, listing, moment, number, percent, rate, time_label

__all__ = [
    "COLOURS",
    "Answer",
    "Picture",
    "Range",
    "Sliders",
    "Text",
    "count",
    "duration",
    "figure",
    "listing",
    "mark_infinite",
    "moment",
    "number",
    "panels",
    "percent",
    "picture",
    "rate",
    "sliders",
    "stack",
    "table",
    "text",
    "time_label",
    "warning",
]
