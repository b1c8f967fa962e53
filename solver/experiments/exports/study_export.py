"""Packs a study's tables, figures, runs and instances into files for publication."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence

from solver.charts.style import Spec
from solver.experiments.analysis import printed_tables
from solver.experiments.analysis.study_results import StudyResults
from solver.experiments.benchmark.benchmark_tables import to_csv
from solver.experiments.exports import iohanalyzer_files, latex_table
from solver.experiments.studies.repeat_command import HELD_OUT, INSTANCES
from solver.formats.native import project_file
from solver.model.instance import Instance
from solver.model.plans.project import Project

Files = Iterator[tuple[str, bytes]]


def csv_files(results: StudyResults) -> dict[str, bytes | None]:
    """Return each table as CSV by file name, with None for a table that this study lacks."""
    names = ("runs", "summary", "by_instance", "paired_tests", "tried")
    tables = {name: getattr(results, name) for name in names}
    return {f"{name}.csv": to_csv(table) if table else None for name, table in tables.items()}


def archive(results: StudyResults, charts: Mapping[str, Spec]) -> bytes:
    """Return the study as a zip file.

    The command in its `README.txt` repeats the study from the unpacked folder.
    """
    return _zipped(_files(results, charts))


def _files(results: StudyResults, charts: Mapping[str, Spec]) -> Files:
    """Yield the path and content of each file in the archive."""
    from solver.charts.studies import svg_figure  # matplotlib is slow to import

    yield "README.txt", _read_me(results).encode()
    for name, content in csv_files(results).items():
        if content:
            yield f"tables/{name}", content
    for name, table in printed_tables.all_of(results).items():
        yield f"tables/{name}.tex", latex_table.render(table, name).encode()
    for name, spec in charts.items():
        yield f"figures/{name}.svg", svg_figure.render(spec)
    if results.curves:
        yield "iohanalyzer.zip", _zipped(iohanalyzer_files.files(results.curves))
    yield from _instance_files(INSTANCES, results.instances)
    yield from _instance_files(HELD_OUT, results.held_out)


def _read_me(results: StudyResults) -> str:
    findings = [results.headline, *results.sentences(), *filter(None, [results.failures])]
    repeat = [
        f"To repeat it, run this here (the solver's version was {results.solver_version}):",
        results.command,
    ]
    parts = (findings, [*results.about, *results.all_notes()], repeat)
    return "\n".join("".join(f"{line}\n" for line in lines) for lines in parts)


def _instance_files(folder: str, instances: Sequence[Instance]) -> Files:
    """Yield the path and content of a numbered project file for each instance."""
    for number, instance in enumerate(instances, 1):
        name = re.sub(r"[^A-Za-z0-9_]+", "-", instance.title)[:40]
        yield f"{folder}/{number:04}-{name}.antplan", project_file.render(Project.of(instance))


def _zipped(files: Iterable[tuple[str, bytes]]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as packed:
        for path, content in files:
            packed.writestr(path, content)
    return stream.getvalue()
