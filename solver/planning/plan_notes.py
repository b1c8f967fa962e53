"""Collects the notes that go with a planner's state, for the command line and for reports."""

from solver.model.display.notes import of_machines
from solver.model.instance import notes_of
from solver.model.notes import Note
from solver.planning.decision_words import arrival_lines, conflict_note
from solver.planning.history import EXPORT_STEPS, State
from solver.planning.rolling.carry_over import at_machine

NAMED = 50  # orders in one sentence


def notes_of_machine(state: State, machine: str) -> list[Note]:
    """Return the notes on a machine's data, on the last step, and on its open conflicts."""
    plan = state.plan
    step = state.step
    notes = list(notes_of(plan.instance(machine))) if plan.machines[machine].sequence else []
    if state.arrivals and step.kind in EXPORT_STEPS:
        summary = " ".join(arrival_lines(state.arrivals.of(machine), NAMED))
        if step.kind == "corrected":
            note = Note.of("export_corrected", summary=summary)
        else:
            note = Note.of("rolled_forward", summary=summary)
        notes.append(at_machine(note, machine, plan.machines))
    notes += [note for note in step.notes if note.machine in ("", machine)]
    for conflict in (each for each in plan.data.conflicts if each.machine == machine):
        notes.append(at_machine(conflict_note(conflict, plan), machine, plan.machines))
    return notes


def notes_of_shop(state: State) -> list[Note]:
    """Return each note once. One that is not about every machine says whose it is."""
    busy = state.plan.busy_machines
    notes = of_machines({name: notes_of_machine(state, name) for name in busy})
    idle = (name for name in state.plan.machines if name not in busy)
    notes += [note for name in idle for note in notes_of_machine(state, name) if note.machine]
    return list(dict.fromkeys(notes))
