"""Builds the `antplan tune` command that repeats a study, with every default spelled out."""

import dataclasses
import json
import re
from typing import Any

from solver.experiments.studies.configurations import nearest_preset
from solver.experiments.studies.grid_study import GridStudy
from solver.experiments.studies.parameter_space import Span, Values
from solver.experiments.studies.search_study import SearchStudy
from solver.experiments.studies.study import COMPARE, START, Study, cases_of
from solver.experiments.studies.study_options import WORK, option_fields
from solver.search.params import PRESETS, Params

INSTANCES, HELD_OUT = "instances", "held-out"  # the folders that the command reads


def command(study: Study) -> str:
    """Return the command line that repeats a study in the folder of its export.

    The line holds no text of the user's, and no character that is special to a shell.
    """
    words = ["antplan tune", study.kind, INSTANCES]
    configurations = study.configurations
    words += [
        f"--preset {_preset_argument(params)}"
        for params in (
            configurations.values() if study.kind == COMPARE else [configurations[START]]
        )
    ]
    if isinstance(study, GridStudy):
        words += [_vary_flag(name, values) for name, values in study.axes.items()]
    options = dataclasses.replace(
        study.options,
        ants=study.budget.ants,
        seeds=len(study.pairs) // len(cases_of(study.pairs)),
    )
    if isinstance(study, SearchStudy):
        words += [_vary_flag(name, values) for name, values in study.space.items()]
        words.append(f"--hold-out {HELD_OUT if study.held_out else 0}")
        options = dataclasses.replace(options, trials=study.most_trials if study.planned else None)
    for option in option_fields(for_search=isinstance(study, SearchStudy)):
        flag = option.name.replace("_", "-")
        value = getattr(options, option.name)
        if isinstance(value, bool):
            words.append(f"--{flag}" if value else f"--no-{flag}")
        elif value is not None and option.metadata["group"] != WORK:
            words.append(f"--{flag} {_value_text(value)}")
    return " ".join(words)


def _preset_argument(params: Params) -> str:
    """Write settings as a text that `configurations.parse` reads back, such as `best,m=5`."""
    preset = nearest_preset(params)
    usual = dataclasses.asdict(PRESETS[preset].params)
    changes = {name: v for name, v in dataclasses.asdict(params).items() if v != usual[name]}
    return ",".join([preset, *(f"{name}={_value_text(value)}" for name, value in changes.items())])


def _vary_flag(name: str, values: Values) -> str:
    separator = ":" if isinstance(values, Span) else ","
    return f"--vary {name}={separator.join(map(_value_text, values))}"


def _value_text(value: Any) -> str:
    return value if isinstance(value, str) else re.sub(r"\.0$", "", json.dumps(value))
