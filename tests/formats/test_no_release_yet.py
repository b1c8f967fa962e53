"""An order that still has no release date has not changed. The exports here are made up."""

import pytest

from solver.planning.interactive_planner import InteractivePlanner


@pytest.mark.parametrize("is_saved", [False, True])
def test_only_the_orders_whose_release_differs_have_changed(file, tmp_path, is_saved):
    def export(*rows):
        waiting = (f"W{number},1,2027-03-30,9999-12-31" for number in range(25))
        return file("\n".join(["order,hours,due,release", *waiting, *rows]), "orders.csv")

    monday = export("Done,7,2027-03-16,", "Came,1,2027-03-30,9999-12-31", "Lost,1,2027-03-30,")
    tuesday = export("Came,1,2027-03-30,2027-03-18", "Lost,1,2027-03-30,9999-12-31")
    planner = InteractivePlanner.open(monday, start="2027-03-15 06:00")
    if is_saved:
        planner.save(tmp_path / "monday.antplan")
        planner = InteractivePlanner.open(tmp_path / "monday.antplan")
    planner.roll_forward(tuesday, start="2027-03-16 06:00")
    assert planner.state.arrivals.changed_names == ["Came", "Lost"]
