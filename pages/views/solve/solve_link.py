"""What the Solve page's link carries."""

from dataclasses import fields
from typing import Any

from pages.state import samples
from pages.state.link_reader import OWN, SAMPLE_LABELS, LinkReader, own_instance_key
from pages.state.parameter_choices import DEPOSITS
from pages.state.workspace import Workspace
from solver.search.params import PRESETS, Params

CARRIES = "the sample, every parameter, the limits and the seed"
LINK_PRESET = "paper"  # of a link that names none: the page opened on it when links began
_NAMES = [field.name for field in fields(Params)]
_SLUGS: dict[str | None, str] = {label: slug for slug, label in SAMPLE_LABELS.items()}


def settings(workspace: Workspace) -> dict[str, Any]:
    """Of the parameters, only those that differ from the preset's."""
    params, preset = workspace.params, PRESETS[workspace.preset].params
    values = {name: getattr(params, name) for name in _NAMES}
    changes = {name: value for name, value in values.items() if value != getattr(preset, name)}
    return {
        "sample": _SLUGS.get(workspace.active.sample, OWN),
        "machine": (workspace.active.sample and workspace.loaded.machine_label) or None,
        "jobs": own_instance_key(workspace.active),
        "preset": workspace.preset,
        **{name: 0 if value is None else value for name, value in changes.items()},
        "target": workspace.target,
        "patience": workspace.patience,
        "seed": workspace.seed,
    }


def apply(workspace: Workspace, reader: LinkReader) -> None:
    reader.expect("sample", "preset", "seed")
    before = workspace.params, workspace.seed
    _take_sample(workspace, reader)
    workspace.use_preset(reader.choice("preset", PRESETS, LINK_PRESET))
    workspace.params = reader.params(workspace.params, _NAMES, {})
    if (deposit := workspace.params.O) not in DEPOSITS:
        nearest = min(DEPOSITS, key=lambda notch: abs(notch - deposit))
        workspace.params = workspace.params.replace(O=nearest)
        reader.notes.append(f"The slider for O has no {deposit:g}, so it is at {nearest:,}.")
    workspace.target = reader.number("target", None, 0) or None
    workspace.patience = reader.whole("patience", None, 0) or None
    workspace.seed = reader.whole("seed", Workspace.seed, 0)
    if (workspace.params, workspace.seed) != before:
        workspace.reset()  # so that Start gives the link's run; the old one keeps its curve
    workspace.retune()


def _take_sample(workspace: Workspace, reader: LinkReader) -> None:
    slug = reader.choice("sample", [*SAMPLE_LABELS, OWN], None)
    if slug == OWN:
        reader.check_own(workspace.active)
    elif label := SAMPLE_LABELS.get(slug or ""):
        if not workspace.active.sample:
            reader.notes.append(
                f"The link is for the sample '{label}'. Your own instance was kept: choose that "
                "sample to see the same run."
            )
        elif label != workspace.active.sample:
            workspace.load_sample(label)
        if label == workspace.active.sample and len(names := samples.workloads(label)) > 1:
            workspace.show_machine(reader.choice("machine", names, next(iter(names))))
