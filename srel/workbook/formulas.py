"""TeX as MathML, which browsers draw with no script."""

import itertools
from html import unescape
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element

_SCRIPTS = ("msub", "msup", "msubsup", "munder", "mover", "munderover")
_OPENING, _CLOSING = set("([{"), set(")]}!")


def mathml(tex: str, *, display: str = "inline") -> str:
    """The formula as a `math` element, with TeX's thin spaces around "log" and its like."""
    formula = convert_to_element(tex, display=display)
    for element in formula.iter():
        element.text = unescape(element.text or "")
        if element.tag == "mo" and _is_function(element):  # each browser pads an `mo` its own way
            element.tag = "mi"
    for row in list(formula.iter("mrow")):
        for place, (left, right) in reversed(list(enumerate(itertools.pairwise(row), start=1))):
            if _needs_space(left, right):
                row.insert(place, Element("mspace", width="0.167em"))
    return tostring(formula, encoding="unicode", short_empty_elements=False)


def _is_function(element: Element) -> bool:
    name = element[0] if element.tag in _SCRIPTS else element
    letters = name.text or ""
    return name.tag in ("mi", "mo") and len(letters) > 1 and letters.isalpha()


def _needs_space(left: Element, right: Element) -> bool:
    """Whether a function's name meets an operand. Signs bring their own space, brackets none."""
    if _is_function(right):
        return left.tag not in ("mo", "mspace") or left.text in _CLOSING
    opens = "".join(right.itertext())[:1] in _OPENING and right.tag != "mfrac"
    return _is_function(left) and right.tag not in ("mo", "mspace") and not opens
