"""`srel run`: a report for each input, and a summary when there are several."""

import json
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from srel import montecarlo
from srel.errors import DataError, RunError
from srel.workbook import files, inputs, parameters
from srel.workbook.catalog import Notebook
from srel.workbook.job import Job
from srel.workbook.sources import KEY, expand, identity, is_many, stems

SUFFIXES = (".html", ".ipynb", ".json")
SUMMARIES = ("summary.csv", "summary.html")
_PATIENCE = 3600  # seconds to wait for any one report, in case every worker is lost


@dataclass
class Outcome:
    """What became of one input: its results JSON in `stored`, or an `error`."""

    data: str | None
    stem: Path
    stored: dict[str, Any] = field(default_factory=dict)
    error: Exception | None = None
    skipped: bool = False

    def path(self, suffix: str) -> Path:
        return self.stem.with_name(self.stem.name + suffix)

    @property
    def reason(self) -> str:
        """The error without its traceback."""
        message = str(self.error or "")
        return message if isinstance(self.error, DataError) else message.partition("\n")[0]


def is_batch(sources: Sequence[str]) -> bool:
    """A folder or a pattern is a batch even with one file, so that a job can count on a summary."""
    return len(sources) > 1 or any(map(is_many, sources))


def run(
    notebook: Notebook,
    sources: Sequence[str],
    given: Mapping[str, object],
    output: Path,
    *,
    jobs: int | None = None,
    force: bool = False,
) -> list[Outcome]:
    """Write a report on each of `sources`, or on the `data` parameter if there are none.

    A source is a file, a folder or a pattern. In a batch, files with an up-to-date report are
    skipped unless `force` is set.
    """
    if sources and "data" in given:
        raise DataError("The data are given twice. Use either FILE or -p data.")
    values = parameters.settle(notebook.parameters, given)
    folder, many = output / notebook.name, is_batch(sources)
    found = {source: expand(source, output) for source in sources}
    by_place: dict[str, str | None] = {}
    for name in [name for each in found.values() for name in each] if sources else [values["data"]]:
        by_place.setdefault(identity(name, folder), name)
    names = list(by_place.values())
    outcomes = [Outcome(name, folder / stem) for name, stem in stems(names, folder).items()]
    empty = [Outcome(s, folder, error=_nothing_in(s)) for s, each in found.items() if not each]
    if not outcomes:
        raise _nothing_in(sources[0])
    targets = [outcome.path(suffix) for outcome in outcomes for suffix in SUFFIXES]
    _protect(names, targets + [folder / name for name in SUMMARIES if many])

    files.require_room(folder)

    def pending() -> Iterator[tuple[int, Job]]:  # lazy, so that few files are in memory at once
        for index, outcome in enumerate(outcomes):
            try:
                data = outcome.data
                job = Job(notebook.name, values | {"data": data}, inputs.content(data))
            except DataError as error:
                outcome.error = error
                continue
            if many and not force and (stored := _up_to_date(outcome, job)):
                outcome.stored, outcome.skipped = stored, True
            else:
                yield index, job

    for index, result in montecarlo.progress(_results(pending(), jobs), len(names), "report"):
        outcome = outcomes[index]
        if isinstance(result, Exception):
            outcome.error = result
            continue
        stored = json.loads(result[".json"]) | {KEY: identity(outcome.data, folder)}
        result[".json"] = json.dumps(stored, indent=2, ensure_ascii=False) + "\n"
        try:
            files.write({outcome.path(suffix): text for suffix, text in result.items()})
            outcome.stored = stored
        except OSError as error:
            outcome.error = RunError(f"Cannot write {outcome.path('.html')}: {error.strerror}.")
    if many:
        _summarise(notebook, outcomes + empty, folder)
    return outcomes + empty


def _nothing_in(source: str) -> DataError:
    if Path(source).is_dir():
        return DataError(
            f"The folder {source} holds no CSV, text, Excel or JSON file. To look in its "
            f'subfolders, give a pattern such as "{Path(source, "**", "*.csv")}".'
        )
    return DataError(
        f"No file matches {source}. Check the pattern, and the folder that you are in."
    )


def _results(tasks: Iterator[tuple[int, Job]], jobs: int | None) -> Iterator[tuple[int, Any]]:
    from joblib import Parallel, delayed

    # Threads are enough on one machine, because each kernel is a process of its own.
    workers = Parallel(
        jobs,
        prefer="threads",
        batch_size=1,
        return_as="generator_unordered",
        timeout=None if jobs in (None, 1) else _PATIENCE,
    )
    yield from workers(delayed(_attempt)(*task) for task in tasks)


def _attempt(index: int, job: Job) -> tuple[int, dict[str, str] | Exception]:
    try:
        return index, job.run()
    except (DataError, RunError) as error:
        return index, error
    except Exception as error:  # one file must not stop the others
        return index, RunError(f"{type(error).__name__}: {error}")


def _protect(names: Sequence[str | None], targets: Sequence[Path]) -> None:
    sources = {os.path.realpath(name) for name in names if name}
    for target in targets:
        if os.path.realpath(target) in sources:
            raise DataError(f"A report would overwrite its input, {target}. Choose another -o DIR.")


def _up_to_date(outcome: Outcome, job: Job) -> dict[str, Any] | None:
    try:
        stored = json.loads(outcome.path(".json").read_text(encoding="utf-8"))
        same = all(stored[key] == value for key, value in job.heading.items())
    except (OSError, ValueError, KeyError, TypeError):
        return None
    return stored if same and all(outcome.path(s).is_file() for s in SUFFIXES) else None


def _summarise(notebook: Notebook, outcomes: Sequence[Outcome], folder: Path) -> None:
    from srel.workbook import pages

    rows = []
    for outcome in outcomes:
        stored = outcome.stored
        figures = stored.get("results", {})
        own = {
            "file": outcome.data,
            "status": "failed" if outcome.error else "ok",
            "reason": outcome.reason,
            "report": "" if outcome.error else outcome.path(".html").name,
            "answer": stored.get("answer"),
            "warnings": " ".join(stored.get("warnings", ())),
        }
        single = {k: v for k, v in figures.items() if not isinstance(v, list | dict)}
        rows.append(own | {f"result_{k}" if k in own else k: v for k, v in single.items()})
    table, page = (folder / name for name in SUMMARIES)
    texts = {page: pages.page("summary", title=notebook.question, outcomes=outcomes)}
    # The page goes first, so that it is up to date even if a spreadsheet has the table locked.
    for path, text in (texts | {table: files.as_csv(rows)}).items():
        try:
            files.write({path: text})
        except OSError as error:
            raise RunError(
                f"Cannot write {path} ({error.strerror}). If it is open in a spreadsheet, "
                "close it and run the command again. The reports are saved, and will be skipped."
            ) from None
