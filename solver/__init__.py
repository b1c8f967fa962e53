"""antplan's library: sequence each machine's jobs so that total weighted tardiness is least.

The names below and those of `solver.charts`, `solver.teaching` and `solver.tuning` are the public
interface. All else may change.
"""

from solver.formats.reader import read, read_machines
from solver.model.calendar import Calendar
from solver.model.changeovers import Changeovers
from solver.model.errors import InputError
from solver.model.generator import generate
from solver.model.instance import Instance
from solver.model.rules import Violation
from solver.model.schedule import Schedule, Slot
from solver.model.shops.records import Job, Machine
from solver.model.shops.shop import Shop, ShopSchedule
from solver.model.snapshot import History, Snapshot
from solver.planning.planner import Planner
from solver.search.colony import Colony
from solver.search.params import Params
from solver.search.result import Result
from solver.solving import evaluate, solve

__version__ = "0.1.0"

__all__ = [
    "Calendar",
    "Changeovers",
    "Colony",
    "History",
    "InputError",
    "Instance",
    "Job",
    "Machine",
    "Params",
    "Planner",
    "Result",
    "Schedule",
    "Shop",
    "ShopSchedule",
    "Slot",
    "Snapshot",
    "Violation",
    "__version__",
    "evaluate",
    "generate",
    "read",
    "read_machines",
    "solve",
]
