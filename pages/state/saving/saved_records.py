"""The store's format: every record that a workspace can hold, with its saved name and fields.

The saved names are the format, so they stay when the code changes. If a class is renamed or moved,
change only its place. If a field is renamed, write it as `saved_name=new_name`.
"""

from dataclasses import replace
from typing import Any

from solver.model import edits
from solver.model.instance import Instance
from solver.model.notes import Note, saved_notes
from solver.model.plans.decisions import Decision
from solver.model.plans.plan_data import PlanData
from solver.model.schedule import evaluate
from solver.model.shops.workload import Workload, Workloads
from solver.runtime.store.record_types import RecordTable, RecordType


def _workload_fields(workload: Workload) -> dict[str, Any]:
    """Return a workload as its instance, or as its machine if it has no jobs."""
    if workload.jobs:
        return {"name": workload.machine.name, "instance": workload.instance}
    names = ("machine", "unit", "setup_weight", "title", "notes")
    return {name: getattr(workload, name) for name in names}


def _workload(name: str = "", instance: Instance | None = None, **idle: Any) -> Workload:
    return Workload(**idle) if instance is None else Workload.of(name, instance)


def _plan_data(export: Workloads, decisions: tuple[Decision, ...] = ()) -> PlanData:
    """Return the data with an object for each decision, so that each can be removed by itself.

    Equal records are decoded as one object, and a planner can make the same edit twice.
    """
    distinct: dict[int, Decision] = {}
    for decision in decisions:
        own = replace(decision) if id(decision) in distinct else decision
        distinct[id(own)] = own
    return PlanData(export, tuple(distinct.values()))


def _note(**fields: Any) -> Note:
    return saved_notes.decode(fields)


RECORDS = RecordTable(
    # The workspace, and the state of Instance and Plan
    RecordType(
        "Workspace",
        "pages.state.workspace:Workspace",
        "loaded set_aside can_undo_load earlier_data preset params seed target patience speed "
        "speed_was_chosen by_sequence x_axis diagnostics trails run past uploads editing planning "
        "learning tuning",
    ),
    RecordType("ActiveInstance", "pages.state.active_instance:ActiveInstance", "instance sample"),
    RecordType(
        "Draft",
        "pages.state.instance.draft:Draft",
        "rows extras settings matrix typed_setups fill added had_families",
    ),
    RecordType("Matrix", "pages.state.instance.draft:Matrix", "by labels times start forbidden"),
    RecordType(
        "Settings",
        "pages.state.instance.draft:Settings",
        "unit start shifts holidays downtime timezone setup_weight current first",
    ),
    RecordType(
        "GridEdits",
        "pages.state.instance.grid_edits:GridEdits",
        "data valid invalid problems notes",
    ),
    RecordType(
        "GeneratorForm",
        "pages.state.instance.instance_state:GeneratorForm",
        "jobs tightness due_range severity families seed",
    ),
    RecordType(
        "InstanceState",
        "pages.state.instance.instance_state:InstanceState",
        "section tells_of_set_aside sets_every_machine recipe recipe_error paste_error "
        "hidden_warnings shows_rules top left setups_unit setups_by",
    ),
    RecordType(
        "LoadedShop",
        "pages.state.loaded_shop:LoadedShop",
        "planner first_sample project_name machine grids",
    ),
    RecordType("BestSoFar", "pages.state.plan.plan_state:BestSoFar", "base sequences"),
    RecordType(
        "PlanState",
        "pages.state.plan.plan_state:PlanState",
        "best_so_far searches taken_from_solve selected note against seconds overview view rows "
        "rows_beside colour page beside skip_days_off late_only",
    ),
    RecordType("UploadSet", "pages.state.upload_set:UploadSet", "files machine"),
    RecordType(
        "Uploads",
        "pages.state.uploaded_files:Uploads",
        "waiting next_export earlier_options error note dismissed uploads",
    ),
    RecordType("EarlierData", "pages.state.workspace:EarlierData", "active data machine"),
    # The planner's work
    RecordType("Arrivals", "solver.model.plans.arrivals:Arrivals", "events changes"),
    RecordType(
        "OrderChange", "solver.model.plans.arrivals:OrderChange", "machine job field old new"
    ),
    RecordType(
        "OrderEvent", "solver.model.plans.arrivals:OrderEvent", "kind machine job new_machine"
    ),
    RecordType(
        "MachinePlan",
        "solver.model.plans.plan:MachinePlan",
        "sequence status lower_bound least_setup proven_infeasible population",
    ),
    RecordType("Plan", "solver.model.plans.plan:Plan", "data machines"),
    RecordType(
        "PlanData",
        "solver.model.plans.plan_data:PlanData",
        "export decisions",
        put_together=_plan_data,
    ),
    RecordType("Plant", "solver.model.plans.project:Plant", "options files has_calendar"),
    RecordType("PlantFile", "solver.model.plans.project:PlantFile", "name text data"),
    RecordType("Scenario", "solver.model.plans.project:Scenario", "name plan"),
    RecordType(
        "PlannerHistory", "solver.planning.history:PlannerHistory", "states undone scenarios"
    ),
    RecordType(
        "PlannerState",
        "solver.planning.history:PlannerState",
        "plan step plant files all_machines previous handed_out arrivals",
    ),
    RecordType(
        "PlannerStep",
        "solver.planning.history:PlannerStep",
        "kind machine job decisions name notes is_confirmed",
    ),
    RecordType(
        "InputFiles", "solver.planning.input_files:InputFiles", "sources options all_machines known"
    ),
    RecordType(
        "KnownMachine",
        "solver.planning.input_files:KnownMachine",
        "workload keeps_downtime edited_changeovers state",
    ),
    RecordType("MachineState", "solver.planning.input_files:MachineState", "family first_setups"),
    RecordType("Planner", "solver.planning.interactive_planner:InteractivePlanner", "saved"),
    RecordType(
        "NextExport",
        "solver.planning.rolling.next_export:NextExport",
        "files given is_new cancelled all_machines",
    ),
    # Decisions
    RecordType(
        "Done",
        "solver.model.plans.decisions:Done",
        "machine jobs places start done_before_start sets_up_machine",
    ),
    RecordType(
        "FieldChange",
        "solver.model.plans.decisions:FieldChange",
        "machine jobs field value exported",
    ),
    RecordType("Forbidden", "solver.model.plans.decisions:Forbidden", "machine jobs holds"),
    RecordType("Frozen", "solver.model.plans.decisions:Frozen", "machine jobs"),
    RecordType("OnTime", "solver.model.plans.decisions:OnTime", "machine jobs"),
    RecordType("Precedence", "solver.model.plans.decisions:Precedence", "machine jobs holds"),
    RecordType("Removed", "solver.model.plans.decisions:Removed", "machine jobs places"),
    RecordType("Renamed", "solver.model.plans.decisions:Renamed", "machine jobs exported_name"),
    RecordType(
        "Running",
        "solver.model.plans.decisions:Running",
        "machine jobs places time_left quantity_left",
    ),
    RecordType(
        "RushOrder",
        "solver.model.plans.decisions:RushOrder",
        "machine jobs order like is_carried_over",
    ),
    RecordType("Setting", "solver.model.plans.decisions:Setting", "machine jobs name value"),
    RecordType("SetupTimes", "solver.model.plans.decisions:SetupTimes", "machine jobs cells"),
    RecordType("Stop", "solver.model.plans.decisions:Stop", "machine jobs since until holds"),
    # The model and the files
    RecordType(
        "ReadOptions",
        "solver.formats.read_options:ReadOptions",
        "unit start date_order swapped_dates shifts holidays downtime timezone urgent "
        "default_setup included_setup combine_setups x_means setup_weight no_due_dates "
        "keep_completed repeated_rows current first machine columns column_units tables words "
        "decimal clock_times encoding day_hours index jobs",
    ),
    RecordType("Source", "solver.formats.source:Source", "name text warnings data"),
    RecordType(
        "Calendar", "solver.model.calendar:Calendar", "start shifts holidays downtime timezone"
    ),
    RecordType(
        "Changeovers", "solver.model.changeovers:Changeovers", "families times start forbidden"
    ),
    RecordType(
        "Instance",
        "solver.model.instance:Instance",
        "durations due weights setups initial_setups names families title warnings unit calendar "
        "changeovers own_setups current first extras release deadlines precedences forbidden "
        "setup_weight coordinates",
        edits.instance_arguments,
    ),
    RecordType(
        "Note",
        "solver.model.notes:Note",
        "kind place values machine text",
        saved_notes.encode,
        _note,
    ),
    RecordType(
        "Schedule", "solver.model.schedule:Schedule", "instance order", put_together=evaluate
    ),
    RecordType(
        "Job",
        "solver.model.shops.records:Job",
        "name duration due weight family setup release deadline machines extras",
    ),
    RecordType(
        "Machine", "solver.model.shops.records:Machine", "name changeovers current calendar speed"
    ),
    RecordType("JobSetups", "solver.model.shops.workload:JobSetups", "names times start"),
    RecordType(
        "Workload",
        "solver.model.shops.workload:Workload",
        "name instance machine unit setup_weight title notes",
        _workload_fields,
        _workload,
    ),
    # Runs
    RecordType(
        "PastRun",
        "pages.state.solve.past_run:PastRun",
        "number seed changes cost order iterations seconds history readings hidden setup_history "
        "broken_rules",
    ),
    RecordType(
        "History",
        "solver.model.snapshot:History",
        "iteration best ants_low ants_mean ants_high population_low population_high",
    ),
    RecordType(
        "Snapshot",
        "solver.model.snapshot:Snapshot",
        "algorithm iteration ants seconds schedule pheromone population population_costs "
        "ant_costs history setup_history",
    ),
    RecordType("Change", "solver.runtime.background_run:Change", "iteration params"),
    RecordType("Run", "solver.runtime.background_run:Run", "saved"),
    RecordType(
        "SavedRun",
        "solver.runtime.background_run:SavedRun",
        "instance params seed limits changes stopped error lower_bound snapshot setup_optimal "
        "proven_infeasible resumed",
    ),
    RecordType(
        "Readings",
        "solver.runtime.run_log:Readings",
        "iteration ants seconds branching entropy diversity",
    ),
    RecordType(
        "Progress", "solver.runtime.saved_run:Progress", "order iteration ants seconds last_entries"
    ),
    RecordType(
        "SavedPheromone", "solver.runtime.saved_run:SavedPheromone", "shape level cells trails"
    ),
    RecordType("SavedSnapshot", "solver.runtime.saved_run:SavedSnapshot", "whole since"),
    RecordType(
        "WholeSnapshot",
        "solver.runtime.saved_run:WholeSnapshot",
        "without_pheromone pheromone readings",
    ),
    RecordType("SavedTask", "solver.runtime.task:SavedTask", "result progress error cancelled"),
    RecordType("Task", "solver.runtime.task:Task", "saved"),
    RecordType("Limits", "solver.search.limits:Limits", "iterations time_limit target patience"),
    RecordType(
        "Params",
        "solver.search.params:Params",
        "algorithm alpha beta rho q0 m K O visibility local_search window crossover spacing "
        "restart prove iterations time_limit",
    ),
    # Lessons and studies
    RecordType("Attempt", "pages.state.learn.learn_state:Attempt", "prediction first_seed task"),
    RecordType(
        "LearnState",
        "pages.state.learn.learn_state:LearnState",
        "picked params seed step ant choice move moment try_alpha try_beta pencil checked "
        "experiment fading opens_late iteration evaporation first_job sheet exercise answers "
        "printed worked_on order revealed arc subset improve_mine claim_on attempts rounds "
        "tour_colony tour_rho tour_iteration all_colonies answered_at draft assignment "
        "homework_by_name",
    ),
    RecordType(
        "Assignment",
        "solver.lessons.homework.assignment:Assignment",
        "name has_exercises contest_ants",
    ),
    RecordType(
        "Homework",
        "pages.state.learn.homework_state:Homework",
        "student_id name answers_by_id params changed_at",
    ),
    RecordType("ChangedPreset", "pages.state.tune.tune_state:ChangedPreset", "base changes"),
    RecordType(
        "ShownResults", "pages.state.tune.tune_state:ShownResults", "results charts number active"
    ),
    RecordType(
        "StudyForm",
        "pages.state.tune.tune_state:StudyForm",
        "kind source look_alikes compared start across up values deposits searched spans trials "
        "racing held_out named in_ants ants seconds seeds seed target_gap",
    ),
    RecordType(
        "StudyUnderWay",
        "pages.state.tune.tune_state:StudyUnderWay",
        "form uploads active params journal",
    ),
    RecordType(
        "TuneState",
        "pages.state.tune.tune_state:TuneState",
        "form uploads upload_problems upload_count under_way running started results",
    ),
    RecordType("Shift", "solver.experiments.analysis.effect_size:Shift", "estimate low high"),
    RecordType(
        "Ranking",
        "solver.experiments.analysis.friedman_test:Ranking",
        "mean_ranks blocks unit chi_square p critical_difference",
    ),
    RecordType(
        "Verdict",
        "solver.experiments.analysis.paired_test:Verdict",
        "a b wins losses ties p lean unit comparisons effect_size log_ratio",
    ),
    RecordType(
        "RunCurve",
        "solver.experiments.analysis.study_results:RunCurve",
        "setting instance jobs ants costs all_ants",
    ),
    RecordType(
        "StudyResults",
        "solver.experiments.analysis.study_results:StudyResults",
        "kind about complete leader winner ended failures notes keeps_start headline verdicts "
        "target_gap compared summary tried runs charts reference by_instance ranking importance "
        "command solver_version instances held_out curves is_on_tours",
    ),
    RecordType("JournalPage", "solver.experiments.execution.journal:JournalPage", "outcomes"),
    RecordType("MemoryJournal", "solver.experiments.execution.journal:MemoryJournal", "saved"),
    RecordType(
        "RunOutcome",
        "solver.experiments.execution.journal:RunOutcome",
        "key order seconds ants curve error",
    ),
    RecordType("Outcome", "solver.lessons.lesson_experiments:Outcome", "runs"),
    RecordType("Curve", "solver.search.running.budget:Curve", "ants seconds cost"),
    RecordType("Spent", "solver.search.running.budget:Spent", "order cost ants seconds curve"),
)
