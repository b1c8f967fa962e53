"""Describes the rules that a plan breaks, in a planner's words.

Pages and reports show these sentences before anything else about the plan.
"""

from solver.model.display import wording
from solver.model.display.number_text import count
from solver.model.errors import quote
from solver.model.instance import Instance
from solver.model.rules import Violation
from solver.model.schedule import Schedule


def verdict(schedule: Schedule, *, searched: bool = False, proven: bool = False) -> str:
    """Say how many rules a schedule breaks, or return "" if it keeps them all.

    `searched` means that a search found no plan that keeps every rule. `proven` means that no such
    plan exists, and only then does the text say so.
    """
    if schedule.feasible:
        return ""
    breaks = f"breaks {count(len(schedule.violations), 'rule')}."
    if proven:
        return f"No plan can keep every rule. This one {breaks}"
    if searched:
        return (
            "The search looked for a plan that keeps every rule, but none was found. "
            f"This plan {breaks}"
        )
    return f"This plan {breaks}"


def sentences(schedule: Schedule, most: int | None = None) -> list[str]:
    """Return a sentence for each of the first `most` broken rules, and one that counts the rest."""
    shown = [sentence(schedule.instance, violation) for violation in schedule.violations[:most]]
    more = len(schedule.violations) - len(shown)
    return [*shown, f"And {more:,} more."] if more else shown


def sentence(instance: Instance, violation: Violation) -> str:
    """Describe a broken rule, with the dates and families that `str(violation)` cannot give."""
    jobs = [instance.names.index(name) for name in violation.jobs]
    if violation.rule == "deadline":
        amount = wording.amount(instance, violation.amount)
        if wording.machine_has_breaks(instance):
            amount += " of working time"
        deadline = wording.deadline(instance, jobs[0])
        if not instance.calendar:
            deadline = f"at {deadline}"
        return f"{quote(violation.jobs[0])} misses its hard deadline, {deadline}, by {amount}."
    if violation.rule == "forbidden" and instance.families:
        before = instance.families[jobs[0]] if len(jobs) > 1 else instance.current
        change = wording.changeover(str(before), instance.families[jobs[-1]])
        return f"{str(violation).removesuffix('.')} ({change})."
    return str(violation)
