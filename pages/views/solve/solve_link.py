"""Writes the Solve page's settings into its link, and applies a link to the workspace."""

from dataclasses import fields
from typing import Any

from pages.state import samples
from pages.state.link_reader import OWN, SAMPLE_LABELS, LinkReader, own_instance_key
from pages.state.parameter_choices import DEPOSITS
from pages.state.solve import run_names
from pages.state.workspace import Workspace
from solver.runtime.background_run import Change
from solver.search.params import PRESETS, Params

CARRIES = "the sample, every parameter, the limits and the seed"
# A link that names no preset means this one, because older links were made when it was the default.
LINK_PRESET = "paper"
UNREPEATABLE = {
    "changed": "its settings were changed while it ran, and the link has only the latest ones",
    "resumed": "it went on with new random numbers after it was saved and reopened",
    "timed": "it ended by the clock, and another run gets further or less far in that time",
}
"""The reasons why a link cannot repeat a run, by the value that the link has for `run`."""
_PARAMETER_NAMES = [field.name for field in fields(Params)]
_SLUGS: dict[str | None, str] = {label: slug for slug, label in SAMPLE_LABELS.items()}


def settings(workspace: Workspace) -> dict[str, Any]:
    """Return the values for the link.

    A parameter is included only if it departs from the preset.
    """
    params = workspace.params
    preset = PRESETS[workspace.preset].params
    values = {name: getattr(params, name) for name in _PARAMETER_NAMES}
    changes = {name: value for name, value in values.items() if value != getattr(preset, name)}
    machine = workspace.loaded.machine_label if workspace.active.sample else None
    return {
        "sample": _SLUGS.get(workspace.active.sample, OWN),
        "machine": machine or None,
        "jobs": own_instance_key(workspace.active),
        "preset": workspace.preset,
        **{name: 0 if value is None else value for name, value in changes.items()},
        "target": workspace.target,
        "patience": workspace.patience,
        "seed": workspace.seed,
        "run": _why_unrepeatable(workspace),
    }


def warning(workspace: Workspace) -> str:
    """Say why the link will not give the run on screen, or return "" if it will."""
    run = workspace.run
    if reason := _why_unrepeatable(workspace):
        return f"This link will not repeat the run on screen, because {UNREPEATABLE[reason]}."
    if run and (run.params, run.seed, run.limits) != (
        workspace.params,
        workspace.seed,
        workspace.limits,
    ):
        return "This link has the settings for the next run, and not those of the run on screen."
    return ""


def _why_unrepeatable(workspace: Workspace) -> str | None:
    """Return the key of `UNREPEATABLE` that holds for the present run, or None."""
    run = workspace.run
    if not run:
        return None
    pending = () if run.stopped else (Change(0, workspace.params),)
    if run_names.change_marks((*run.changes, *pending)):
        return "changed"
    if run.resumed:
        return "resumed"
    return "timed" if run.stopped == "time" else None


def apply(workspace: Workspace, reader: LinkReader) -> None:
    """Give the workspace the link's sample, parameters, limits and seed."""
    reader.expect("sample", "preset", "seed")
    before = workspace.params, workspace.seed
    _apply_sample(workspace, reader)
    workspace.use_preset(reader.choice("preset", PRESETS, LINK_PRESET))
    workspace.params = reader.params(workspace.params, _PARAMETER_NAMES, {})
    if (deposit := workspace.params.O) not in DEPOSITS:
        nearest = min(DEPOSITS, key=lambda notch: abs(notch - deposit))
        workspace.params = workspace.params.replace(O=nearest)
        reader.notes.append(
            f"The link has O = {deposit:g}, which the slider does not offer. The nearest value, "
            f"{nearest:,}, is used instead."
        )
    workspace.target = reader.number("target", None, 0) or None
    workspace.patience = reader.whole_number("patience", None, 0) or None
    workspace.seed = reader.whole_number("seed", Workspace.seed, 0)
    if reason := reader.choice("run", UNREPEATABLE, None):
        reader.notes.append(
            "Start will not repeat the run from which this link was copied, because "
            f"{UNREPEATABLE[reason]}."
        )
    if (workspace.params, workspace.seed) != before:
        workspace.reset()  # Start then gives the link's run, and the old run keeps its curve.
    workspace.retune()


def _apply_sample(workspace: Workspace, reader: LinkReader) -> None:
    """Load the link's sample and machine, unless that would replace the user's own instance."""
    slug = reader.choice("sample", [*SAMPLE_LABELS, OWN], None)
    if slug == OWN:
        reader.check_own_instance(workspace.active)
    elif label := SAMPLE_LABELS.get(slug or ""):
        if not workspace.active.sample:
            reader.want_instance(
                label,
                f"The link is for the sample '{label}', but your own instance was kept. Choose "
                "that sample to see the same run.",
            )
        elif label != workspace.active.sample:
            workspace.load_sample(label)
        if label == workspace.active.sample and len(names := samples.workloads(label)) > 1:
            workspace.show_machine(reader.choice("machine", names, next(iter(names))))
