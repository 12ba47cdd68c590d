"""A typical wrong answer to each exercise, and words that its check must say."""

from srel.course import chapter4

MISTAKES = {
    "4.1": (41, "term in ν"),
    "4.2": (0.97, "per cent"),
    "4.3": (0, "default precision"),
    "4.4": (240, "upside down"),
    "4.5": (chapter4.load_mutants().pilot_failure > 100, "never fail"),
}
