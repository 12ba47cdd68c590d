"""What a primer takes from srel to check its exercises. The checks themselves are in its cells."""

from srel.course.exercises import checker
from srel.course.exercises.judging import NotYet, expect, require_function, simulated_by, tried

__all__ = ["NotYet", "checker", "expect", "require_function", "simulated_by", "tried"]
