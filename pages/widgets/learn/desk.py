"""What one person has on the Learn page."""

from dataclasses import dataclass, replace


@dataclass
class LearnDesk:
    def fork(self) -> "LearnDesk":
        """A copy for a duplicated tab, with no work under way."""
        return replace(self)
