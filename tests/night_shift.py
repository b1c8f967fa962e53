"""A made-up plan across a weekend, on a shift that passes midnight. Its times are derived here.

The machine works from 22:00 to 06:00, beginning on Monday to Friday. The plan starts on Thursday
18 March 2027 with White on the machine. White to Navy takes 1 h, and Navy to White 2.5 h.

    007   3 h                                 Thu 22:00 to Fri 01:00, due at 00:30
    =1+1  1 h setup, 6 h                      4 h until Fri 06:00, and 2 h from Fri 22:00
    <b>   5 h                                 Sat 00:00 to 05:00
    D     2.5 h setup (1 h on Sat, 1.5 h on Mon), 2 h. Due on Sunday, after 16 working hours

In the given sequence, D ends after 2 h and =1+1 after 9 h. 007 ends after 14.5 h, or 12 h late
at weight 2, and <b> after 20.5 h. The setups are 1 + 2.5 + 1 h.
"""

from datetime import date, datetime

import solver
from solver.model.edits import changed


def march(day, hour, minute=0):
    return datetime(2027, 3, day, hour, minute)


INSTANCE = solver.Instance(
    [2, 6, 3, 5],
    [date(2027, 3, 21), date(2027, 3, 19), march(19, 0, 30), None],
    [3, 1, 2, 1],
    names=["D", "=1+1", "007", "<b>"],
    families=["White", "Navy", "White", "Navy"],
    title="<i>week</i>",
    unit="h",
    calendar=solver.Calendar(march(18, 22), "Mon-Fri 22:00-06:00"),
    changeovers=solver.Changeovers(["White", "Navy"], [[0, 1], [2.5, 0]]),
    current="White",
    extras={"Job": ["0042", "<u>", "=A1", ""], "=<s>": ["a", "b", "c", "d"]},
)
PLAN = solver.evaluate(INSTANCE, ["007", "=1+1", "<b>", "D"])
GIVEN = solver.evaluate(INSTANCE)

WITH_RULES = changed(
    INSTANCE,
    calendar=solver.Calendar(
        march(18, 22),
        "Mon-Fri 22:00-06:00",
        downtime=[(march(19, 2), march(19, 3, 30)), (date(2027, 3, 24), date(2027, 3, 25))],
        timezone="Europe/Berlin",
    ),
    changeovers=solver.Changeovers(
        ["White", "Navy"], [[0, 1], [2.5, 0]], forbidden=[("Navy", "White")]
    ),
    release=[None, date(2027, 3, 19), 1.5, None],
    deadlines=[march(23, 4), None, None, 40],
    precedences=[("007", "<b>"), ("D", "<b>")],
    forbidden=[("<b>", "=1+1")],
    setup_weight=0.5,
)

# The columns of PLAN, in working hours, from the table in this module's docstring.
JOBS = {
    "position": [1, 2, 3, 4],
    "job": ["007", "=1+1", "<b>", "D"],
    "family": ["White", "Navy", "Navy", "White"],
    "setup_start": [0, 3, 10, 15],
    "setup": [0, 1, 0, 2.5],
    "start": [0, 4, 10, 17.5],
    "duration": [3, 6, 5, 2],
    "finish": [3, 10, 15, 19.5],
    "due": [2.5, 10, None, 16],
    "lateness": [0.5, 0, 0, 3.5],
    "weight": [2, 1, 1, 3],
    "cost": [1, 0, 0, 10.5],
}
DATES = {
    "setup_start": [march(18, 22), march(19, 1), march(20, 0), march(20, 5)],
    "start": [march(18, 22), march(19, 2), march(20, 0), march(22, 23, 30)],
    "finish": [march(19, 1), march(20, 0), march(20, 5), march(23, 1, 30)],
    "due": [march(19, 0, 30), date(2027, 3, 19), None, date(2027, 3, 21)],
}
EXTRAS = {"Job": ["=A1", "<u>", "", "0042"], "=<s>": ["c", "b", "d", "a"]}
# Each pair is for PLAN and for GIVEN. PLAN costs 0.5 h × 2 for 007 plus 3.5 h × 3 for D.
FIGURES = {
    "late_jobs": (2, 1),
    "cost": (11.5, 24),
    "worst_lateness": (3.5, 12),
    "setup_time": (3.5, 4.5),
    "changeovers": (2, 3),
    "finish": (19.5, 20.5),
}
