"""The values and labels that the pages' menus offer for the solver's parameters."""

from solver.search.colonies import COLONIES

# O acts by its order of magnitude, so an even slider would waste most of its length.
DEPOSITS = (0, 1, 2, 5, 10, 20, 50, 100, 200, 300, 400, 600, 1000, 2000, 5000)

TEXTBOOK_PRESETS = {"as": "Ant System", "elitist": "elitist", "rank": "rank", "mmas": "MAX-MIN"}
PRESET_ROWS = {
    "Preset": {"classroom": "classroom", "paper": "the paper's colony", "best": "best"},
    "Or a textbook colony": TEXTBOOK_PRESETS,
}
COLONY_NAMES = {name: f"{name}: {kind.summary}" for name, kind in COLONIES.items()}
VISIBILITY_NAMES = {
    "edd": "edd: earliest due date, 1/d",
    "setup": "setup: quickest to finish, 1/(s + p)",
    "atcs": "atcs: weight, slack and setup",
}
