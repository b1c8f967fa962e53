"""The kinds that a table can have, and the roles that its columns can have."""

from solver.model.job_fields import BY_COLUMN, FIELDS, PROBLEM_FIELDS

KINDS = (
    *("orders", "changeovers", "products", "machines", "downtime", "hours", "codes"),
    *("forbidden", "precedences", "settings", "ignore"),
)
NO_ROLE = "none"
_PERIOD = ("from", "from_time", "to", "to_time", "time", "machine")
ROLES = {
    "orders": (
        *("job", "duration", "due", "due_time", "weight", "priority", "family", "product"),
        *("setup", "machine", "quantity", "made", "rate", "cycle_time", "unit"),
        *(field.column for field in PROBLEM_FIELDS if field.optional),
        *("predecessors", "successors", "not_directly_after", "status"),
        *("release_time", "hard_deadline_time"),
    ),
    "changeovers": ("from", "to", "time", "allowed", "machine", "unit"),
    "products": ("id", "name", "family", "rate", "cycle_time", "duration", "setup", "machine"),
    "machines": ("machine", "rate", "cycle_time", "current", "shifts"),
    "downtime": _PERIOD,
    "hours": (*_PERIOD, "break_from", "break_to"),
    "forbidden": ("from", "to", "allowed", "machine"),
    "precedences": ("job", "predecessors", "successors"),
}
"""The roles that a column can have in each kind of table. A matrix has no roles."""
TIMED = (*(field.column for field in FIELDS if field.is_time), "time", "rate", "cycle_time")
"""The roles that have a unit of time. The unit of a rate is the one after "per"."""
_ROLE_NOUNS = {"from": "'from'", "to": "'to'", "id": "product code", "current": "current family"}
_ROLE_NOUNS |= {
    "made": "quantity already made",
    "break_from": "start of a break",
    "break_to": "end of a break",
}


def role_noun(role: str) -> str:
    """Return the words for a role in a message, such as "hard deadline" for `hard_deadline`."""
    if role in BY_COLUMN:
        return BY_COLUMN[role].noun
    return _ROLE_NOUNS.get(role, role.replace("_", " "))
