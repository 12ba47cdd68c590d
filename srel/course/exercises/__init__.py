"""The checks that a student runs on the exercises. Chapter N's are in `chapterN.py`."""

import os
from importlib import import_module
from typing import Any

from srel.course.exercises.judging import NotYet, Untried, tried
from srel.errors import DataError
from srel.markup import Text, boxed, text
from srel.show.figures import COLOURS

__all__ = ["check"]


def check(exercise: str, answer: Any) -> Text:
    """Say whether `answer` solves `exercise`, such as "1.2", and if not, what is wrong.

    It never stops the notebook, except under nbgrader, where only an error can withhold marks.

    >>> from srel.course.chapter1 import check
    >>> check("1.1", ...)
    Exercise 1.1: not tried yet. Replace each ... with your own work.
    """
    chapter = str(exercise).partition(".")[0]
    checks = (
        import_module(f"{__name__}.chapter{chapter}").CHECKS if chapter in set("123456") else {}
    )
    if exercise not in checks:
        raise DataError(f'There is no exercise {exercise!r}. Give its number as text, like "1.2".')
    try:
        checks[exercise](tried(answer))
    except Untried:
        verdict, colour = "not tried yet. Replace each ... with your own work.", "grey"
    except NotYet as mistake:
        verdict, colour = f"not yet. {mistake}", "red"
    except Exception as error:  # the answer may be a function, and it may do anything
        verdict, colour = f"not yet. Using your answer raised {error!r}.", "red"
    else:
        verdict, colour = "correct.", "green"
    if colour != "green" and os.environ.get("NBGRADER_EXECUTION"):
        raise AssertionError(f"Exercise {exercise}: {verdict}")
    return boxed(text(f"Exercise {exercise}: {verdict}"), COLOURS[colour])
