"""The sentences that explain "the paper", ATCS and η, which Solve, Learn and Tune all use."""

PAPER = "“The paper” is the one by Jafari, Maleki, Farvaresh and Tabari that antplan implements."
ATCS = (
    "ATCS (apparent tardiness cost with setups) is a standard dispatch rule. It picks each next "
    "job by its weight, duration, due date and setup."
)
PAPER_AND_ATCS = f"{PAPER} {ATCS}"
VISIBILITY = (
    "The visibility η is a rule of thumb for how good a job looks as the next one, and β says how "
    f"much it counts. In the menu, d is the due date, s the setup and p the duration. {ATCS}"
)
NEAREST_NEIGHBOUR = "The nearest-neighbour tour always goes on to the closest city not yet visited."
