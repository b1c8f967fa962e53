"""What one person has on the Tune page."""

from dataclasses import dataclass, replace


@dataclass
class TuneDesk:
    def fork(self) -> "TuneDesk":
        """A copy for a duplicated tab, with no work under way."""
        return replace(self)
