"""What stands in one machine's grids. Valid edits go to the Planner, and mistakes wait here."""

from dataclasses import dataclass

from pages.state.instance.draft import Draft
from solver.model.notes import Note
from solver.model.plans.plan_data import PlanData
from solver.model.transient import Transient
from solver.planning.history import PlannerState


@dataclass(frozen=True, eq=False)
class GridEdits:
    data: PlanData
    """The data in use when the grids were last in step with the Planner."""
    valid: Draft
    """The draft that gives those data."""
    invalid: tuple[Draft, ...] = ()
    """The drafts that were typed since then and have a mistake. The latest is last."""
    problems: tuple[str, ...] = ()
    """What is wrong with the latest of the invalid drafts."""
    notes: tuple[Note, ...] = ()
    """Warnings about the empty cells of the valid draft."""
    typed_at: Transient[PlannerState | None] = None
    """The Planner's state when the latest invalid draft was typed."""

    @property
    def draft(self) -> Draft:
        """The draft that the grids show."""
        return self.invalid[-1] if self.invalid else self.valid
