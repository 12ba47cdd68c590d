"""Reliability growth models: fit, judge, forecast and decide."""

from srel.growth.fitting import Fit, fit
from srel.growth.models import MODELS, Model

__all__ = ["MODELS", "Fit", "Model", "fit"]
