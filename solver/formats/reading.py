"""Files and choices in; an instance, or what stands in its way, out."""

from collections.abc import Sequence

from solver.formats import reader
from solver.formats.choices import Choices
from solver.formats.findings import Column as Column
from solver.formats.findings import Problem as Problem
from solver.formats.findings import Question as Question
from solver.formats.findings import Reading as Reading
from solver.formats.findings import TableInfo as TableInfo
from solver.formats.orlib import SeveralInstances
from solver.formats.source import Source
from solver.model.errors import InputError


def understand(sources: Sequence[Source], choices: Choices | None = None) -> Reading:
    """Read files from `source.load`. Bad content or a bad choice never raises.

    A source keeps its cells, so it is cheap to call this again with other choices.
    """
    choices = choices or Choices()
    try:
        instance = reader.from_sources(sources, choices.index, choices.jobs)
    except SeveralInstances as several:
        return Reading(questions=(Question("index", "Which instance?"),), count=several.count)
    except InputError as error:
        return Reading(problems=(Problem(str(error)),))
    return Reading(instance, warnings=instance.warnings, names=instance.names)
