"""Released import paths that the package has outgrown. Users' copies of the notebooks use them.

No new code does. Each is a module made on demand, whose names point to their present homes.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# Released module -> present module -> its names there, as "name" or "released=present".
ALIASES = {
    "exercises": {"course.exercises": "check"},
    "charts.experiments": {"course.chapter5": "healthy with_burst"},
    "growth.prediction": {"growth": "Prequential prequential"},
    "growth.results": {"growth": "Estimate Forecast"},
    "growth.window": {"growth": "since until"},
    "phrases": {"errors": "Caution"},
    "show.charts": {
        "answers.charts": "answer=of_charts",
        "course.chapter5": "compared side_by_side signal_table verdict",
        "released.adapters": "mean_value",
        "show.plots.charts": "calibrated progress",
    },
    "show.growth": {
        "course.chapter6": "calibration models predictions",
        "released.growth": "acceptance answer targets trend",
        "show.figures": "draw_failures",
        "show.plots.growth": "demonstration fan rates",
    },
    "show.jelinski_moranda": {
        "answers.faults": "answer=of_fit",
        "course.chapter1": "history verdict",
        "show.plots.jelinski_moranda": "confidence progress",
    },
    "show.planning": {
        "answers.planning": "answer=of_plan theta_range",
        "released.adapters": "constancy",
        "show.plots.seeding": "outlook trade_off",
    },
    "show.seeding": {
        "answers.seeding": "answer=of_fit",
        "course.chapter2": "methods",
        "show.plots.seeding": "progress",
        "wording": "span",
    },
    "show.seeding_constancy": {"released.adapters": "Verdict verdict"},
    "show.seeding_mutants": {"course.chapter4": "Mutants estimates load=load_mutants scores"},
    "show.seeding_sensitivity": {
        "answers.sensitivity": "answer=of_analysis",
        "course.chapter3": "by_theta draw_ridge",
        "released.adapters": "curve",
        "seeding.theta_range": "analyse",
    },
    "show.seeding_tables": {"course.paper_tables": "Row side_by_side table_1995 table_1999"},
}


class _Finder:
    """Python's import system asks this last, for a module that it has found no file for."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        known = name.startswith("srel.") and name.removeprefix("srel.") in ALIASES
        return ModuleSpec(name, self) if known else None  # type: ignore[arg-type]

    def create_module(self, _: ModuleSpec) -> None:
        """Let Python make a plain one."""

    def exec_module(self, module: ModuleType) -> None:
        for home, names in ALIASES[module.__name__.removeprefix("srel.")].items():
            for name in names.split():
                old, _, new = name.partition("=")
                setattr(module, old, getattr(import_module(f"srel.{home}"), new or old))
        vars(module)["__all__"] = [name for name in vars(module) if not name.startswith("_")]


def install() -> None:
    finder: Any = _Finder()
    sys.meta_path.append(finder)
