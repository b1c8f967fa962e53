"""How one person has set the Instance page."""

from dataclasses import dataclass, field, replace

from solver.model.notes import Note
from solver.model.transient import Transient


@dataclass
class GeneratorForm:
    """The arguments of `solver.generate`, as the form has them. 0 families means no families."""

    jobs: int = 60
    tightness: float = 0.6
    due_range: float = 0.25
    severity: float = 0.25
    families: int = 0
    seed: int = 1


@dataclass
class InstanceState:
    section: str = "glance"
    tells_of_set_aside: bool = False
    """Whether the pages still say that the work on the last data was set aside."""
    sets_every_machine: bool = True
    """Whether the time settings, such as the shifts, are typed for all machines or for one."""
    recipe: GeneratorForm = field(default_factory=GeneratorForm)
    recipe_error: str = ""
    paste_error: str = ""
    leads_to: Transient[str] = ""
    """The route of the page that an upload leads to, because of a question or a project's plan."""
    hidden_warnings: tuple[Note, ...] = ()
    """The warnings that the person has hidden on the other pages."""
    shows_rules: bool = False
    """Whether the jobs grid shows the rules' columns even while they are empty."""
    top: int = 0
    """The first row on show of a large changeover grid."""
    left: int = 0
    """The first column on show of a large changeover grid."""
    setups_unit: str | None = None
    """The unit of the changeover grid, if the person has chosen one."""
    setups_by: str = "family"
    """Whether the chart shows setups that follow from families by "family" or by "job"."""

    def fork(self) -> "InstanceState":
        return replace(self, recipe=replace(self.recipe))

    def begin_anew(self, tells_of_set_aside: bool) -> None:
        """Forget the choices that were about the data which have just been replaced."""
        self.tells_of_set_aside = tells_of_set_aside
        self.hidden_warnings = ()
        self.setups_unit = None
