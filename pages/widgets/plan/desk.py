"""What one person has on the Plan page."""

from dataclasses import dataclass, replace


@dataclass
class PlanDesk:
    def fork(self) -> "PlanDesk":
        """A copy for a duplicated tab, with no work under way."""
        return replace(self)
