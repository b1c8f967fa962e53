"""Makes a planner's first state from files or a project, with errors that name the flag to use."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from solver.formats.native import project_file
from solver.formats.read_files import read_files
from solver.formats.read_options import ReadOptions
from solver.formats.reader import instances_of
from solver.formats.source import Source
from solver.model.changeovers import label_key
from solver.model.errors import InputError, listing, quote
from solver.model.instance import notes_of
from solver.model.notes import Note
from solver.model.plans.edit_decisions import edited
from solver.model.plans.plan import Plan
from solver.model.plans.plan_data import PlanData
from solver.model.plans.project import Project, Scenario
from solver.model.shops.workload import Workload
from solver.planning.history import PlannerHistory, PlannerState, PlannerStep
from solver.planning.input_files import InputFiles
from solver.planning.rolling.next_export import NextExport, Preview


def of_files(files: InputFiles) -> PlannerHistory:
    """Return a history that begins with the orders in the sequence of their file.

    If the files cannot be read, it raises one `InputError` with every problem and question.
    """
    try:
        instances_of(files.reading.results)
    except InputError as error:
        is_open = not files.all_machines and files.options.machine is None
        if is_open and len(files.reading.result().machines) > 1:
            advice = "Or plan them all, with --all-machines (all_machines=True)."
            raise InputError(f"{error} {advice}") from None
        raise
    assert files.reading.export
    plan = Plan.as_given(files.reading.export)
    return PlannerHistory(
        (PlannerState(plan, PlannerStep("opened"), files.plant, files, files.all_machines),)
    )


def of_project(project: Project) -> PlannerHistory:
    """Return a history that begins with a saved project."""
    notes = (Note.of("plan_older_than_project"),) if project.on_newer_data else ()
    state = PlannerState(
        project.plan,
        PlannerStep("opened_project", notes=notes),
        project.plant,
        None,
        project.all_machines,
        project.previous,
        project.handed_out,
        project.arrivals,
    )
    newer = project.on_newer_data and replace(
        state, plan=project.on_newer_data, step=PlannerStep("edited")
    )
    return PlannerHistory((state,), (newer,) if newer else (), project.scenarios)


def to_project(history: PlannerHistory, params: Mapping[str, object]) -> Project:
    """Return the present state and the scenarios as a project."""
    state = history.state
    return Project(
        state.plan,
        state.plant,
        state.all_machines,
        state.previous,
        state.handed_out,
        state.arrivals,
        history.scenarios,
        params,
    )


def with_read_options(
    history: PlannerHistory, source: Source, options: ReadOptions
) -> PlannerHistory:
    """Return a project's history with read options, such as another start, as decisions."""
    state = history.state
    plan = state.plan
    notes = list(state.step.notes)
    has_machines = source.cached(project_file.parse).all_machines
    for name in plan.busy_machines:
        own = replace(options, machine=name if has_machines else options.machine)
        if not has_machines and label_key(own.machine or "") == label_key(name):
            own = replace(own, machine=None)
        result = read_files([source], own, each_machine=state.all_machines)
        instance = instances_of({"": result})[""]
        notes += [note for note in notes_of(instance) if note not in notes_of(plan.instance(name))]
        if replace(own, machine=None) != ReadOptions():
            plan = edited(plan, Workload.of(name, instance))
    step = replace(state.step, notes=tuple(dict.fromkeys(notes)))
    return history.amended(replace(state, plan=plan, step=step))


def of_one_machine(history: PlannerHistory, wanted: str) -> PlannerHistory:
    """Return the present state for one machine of several, as if no other had been planned."""
    state = history.state
    names = [n for n in state.plan.busy_machines if label_key(n) == label_key(wanted)]
    if not names:
        known = listing(state.plan.busy_machines)
        raise InputError(f"There is no machine {quote(wanted)}, only {known}.")
    name = names[0]

    def part(plan: Plan | None) -> Plan | None:
        if plan is None or name not in plan.busy_machines:
            return None
        data = PlanData({name: plan.data.export[name]}, tuple(plan.data.decisions_of[name]))
        return Plan(data, {name: plan.machines[name]})

    notes = (replace(note, machine="") for note in state.step.notes if note.machine in ("", name))
    own = PlannerState(
        part(state.plan) or state.plan,
        replace(state.step, notes=tuple(notes)),
        replace(state.plant, options={**state.plant.options, "machine": name}),
        previous=part(state.previous),
        handed_out=part(state.handed_out),
        arrivals=state.arrivals and state.arrivals.of(name),
    )
    kept = ((each.name, part(each.plan)) for each in history.scenarios)
    return PlannerHistory((own,), (), tuple(Scenario(title, plan) for title, plan in kept if plan))


def rolled_state(found: Preview, export: NextExport) -> PlannerState:
    """Return the state after an export, or raise `InputError` with the question that is open."""
    if found.may_be_new:
        raise InputError(
            f"Hardly any orders in {listing([file.name for file in export.files])} match those of "
            "the plan. Is this a new plan? Answer with --new-plan (new_plan=True), which keeps "
            "only the plant, or with --same-plan (new_plan=False), which counts the missing "
            "orders as done."
        )
    if found.needs_start:
        raise InputError(
            "When does the new plan start? The old start is never carried over. Answer with "
            f'--start (start= in Python), like --start "{str(found.likely_start)[:16]}".'
        )
    instances_of(found.files.reading.results)
    assert found.state
    gone = found.arrivals.names("cancelled") if found.arrivals else []
    if unknown := [job for job in export.cancelled if job not in gone]:
        raise InputError(
            f"Only an order that has left the export can be cancelled, and not {listing(unknown)}."
        )
    return found.state


def project_among(sources: Sequence[Source]) -> Source | None:
    """Return the one project among these files, if there is exactly one."""
    projects = [source for source in sources if project_file.recognise(source)]
    return projects[0] if len(projects) == 1 else None
