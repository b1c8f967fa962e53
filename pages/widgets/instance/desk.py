"""What one person has on the Instance page."""

from dataclasses import dataclass, replace


@dataclass
class InstanceDesk:
    def fork(self) -> "InstanceDesk":
        """A copy for a duplicated tab, with no work under way."""
        return replace(self)
