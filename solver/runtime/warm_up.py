"""Gets the kernels ready while a server already answers, and says what the wait is for."""

import threading

from solver.model.instance import Instance
from solver.search import compiling
from solver.search.preparation.rule_tables import needs_rule_kernels

RULES_NOTICE = "Compiling the solver for plant rules. That happens once and takes under a minute."
NOTICE = "Compiling the solver for this computer. That happens once and takes under a minute."

_launched = {False: threading.Lock(), True: threading.Lock()}


def start_in_background(instance: Instance | None = None) -> None:
    """Compile or load the kernels for such an instance in a new thread, and return at once.

    Only the first call for instances with rules counts, and the first for those without.
    """
    if _launched[needs_rule_kernels(instance)].acquire(blocking=False):
        work = compiling.ensure_ready
        threading.Thread(target=work, args=[instance], name="antplan-compile", daemon=True).start()


def reason_to_wait(instance: Instance | None = None) -> str:
    """Return a message that tells the user whether the solver is being loaded or compiled."""
    if compiling.is_cached(instance):
        return "Loading the solver."
    return RULES_NOTICE if needs_rule_kernels(instance) else NOTICE
