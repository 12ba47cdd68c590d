"""Capture-recapture: the faults that remain, from the overlap between independent searches.

Chapter 9 teaches the methods, and docs/overlap.md gives their measured accuracy.
"""

from srel.recapture.classical import accumulation
from srel.recapture.estimation import METHODS, NewFaults, Recapture, estimate

__all__ = ["METHODS", "NewFaults", "Recapture", "accumulation", "estimate"]
