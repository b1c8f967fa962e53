"""Says in a few words what sets a run apart from the others, and what was changed during it."""

from collections.abc import Sequence
from dataclasses import fields
from functools import lru_cache
from itertools import pairwise

from pages.state.parameter_choices import TEXTBOOK_PRESETS
from pages.state.solve.past_run import PastRun
from solver.charts.colony.run_curves import Mark
from solver.runtime.background_run import Change
from solver.search.params import PRESETS, SPECS, Params, ignored, spec_in

_RUN_LIMITS = ("iterations", "time_limit")


def change_marks(changes: Sequence[Change]) -> list[Mark]:
    """Return the iteration and a description, such as "α 1 → 2", of each change during a run."""
    described = (
        Mark(new.iteration, _describe_change(old.params, new.params))
        for old, new in pairwise(changes)
    )
    return [mark for mark in described if mark.text]


def names(runs: Sequence[PastRun]) -> list[str]:
    """Return a distinct name for each run, such as "classroom, seed 2" or "α = 0".

    A name says how the run departs from its nearest preset, and leaves out what all the runs share.
    """
    initial = [run.changes[0].params for run in runs]
    presets = [nearest_preset(params) for params in initial]
    one_preset = len(set(presets)) == 1
    varied = {name for params in initial for name in _changed_parameters(initial[0], params)}
    run_names: list[str] = []
    for run, params, preset in zip(runs, initial, presets, strict=True):
        listed = _changed_parameters(PRESETS[preset].params, params)
        if one_preset:
            listed = list(varied) if len(varied) == 1 else [n for n in listed if n in varied]
        parts = [] if one_preset and listed else [TEXTBOOK_PRESETS.get(preset, preset)]
        parts += [_describe_setting(params, name) for name in listed]
        if run.seed != runs[0].seed:
            parts.append(f"seed {run.seed}")
        parts += [f"{text} at {iteration:,}" for iteration, text in change_marks(run.changes)]
        name = _join_briefly(parts)
        run_names.append(f"{name} (run {run.number})" if name in run_names else name)
    return run_names


@lru_cache(maxsize=1024)
def nearest_preset(params: Params) -> str:
    """Return the preset that differs in the fewest parameters, of the same colony if possible."""

    def distance(name: str) -> tuple[bool, int]:
        known = PRESETS[name].params
        return known.algorithm != params.algorithm, len(_changed_parameters(known, params))

    return min(PRESETS, key=distance)


@lru_cache(maxsize=1024)  # Every frame asks for the same descriptions again.
def _describe_change(old: Params, new: Params) -> str:
    """Describe a change of parameters, as "α 1 → 2" or, for a whole preset, as "preset best"."""
    changed = _changed_parameters(old, new)
    preset = nearest_preset(new)
    if len(changed) > 2 and not _changed_parameters(PRESETS[preset].params, new):
        return f"preset {TEXTBOOK_PRESETS.get(preset, preset)}"
    steps = (
        f"{_label(new, name)} {_value_text(old, name)} → {_value_text(new, name)}"
        for name in changed
    )
    return _join_briefly(list(steps))


def _join_briefly(parts: list[str]) -> str:
    """Join the parts with commas. Of more than three, name the first two and count the rest."""
    return ", ".join(parts if len(parts) <= 3 else [*parts[:2], f"{len(parts) - 2} more"])


def _changed_parameters(old: Params, new: Params) -> list[str]:
    """Return the names of the parameters that differ and that the colony of `new` uses.

    The limits on a run's length do not count.
    """
    left_out = (*_RUN_LIMITS, *ignored(new.algorithm))
    used = (field.name for field in fields(Params) if field.name not in left_out)
    return [name for name in used if getattr(old, name) != getattr(new, name)]


def _describe_setting(params: Params, name: str) -> str:
    """Describe one parameter's value, such as "α = 0" or "local search on"."""
    joint = " " if isinstance(getattr(params, name), bool) else " = "
    return f"{_label(params, name)}{joint}{_value_text(params, name)}"


def _label(params: Params, name: str) -> str:
    """Return a parameter's symbol in this colony, or its name if it has no symbol."""
    if name in SPECS and (symbol := spec_in(params.algorithm, name).symbol):
        return symbol
    return "η" if name == "visibility" else name.replace("_", " ")


def _value_text(params: Params, name: str) -> str:
    value = getattr(params, name)
    if isinstance(value, bool):
        return "on" if value else "off"
    return value if isinstance(value, str) else f"{value:g}"
