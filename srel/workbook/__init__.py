"""Find, run and export the notebooks. `Report` is the part that the notebooks themselves use."""

from srel._lazy import lazily

__all__ = ["Report"]
__getattr__ = lazily(__name__, {"Report": "report"})
