"""An error in solver work concerns its own tab alone."""

from pages.state.solve.live_frames import LiveFrames
from pages.state.workspace import Workspace
from solver.model.display.number_text import format_number
from solver.search import compiling
from solver.search.running.driver import Driver


def solve_page(workspace):
    status = LiveFrames(workspace).frame()["status"]
    return status["figures"][0][1], status["alert"]


def test_it_shows_on_the_owners_page_alone_and_the_best_schedule_stays(monkeypatch):
    compiling.ensure_ready()
    failing, other = Workspace.with_sample(), Workspace.with_sample()
    advance = Driver.advance

    def fail_at_the_third(driver, *arguments):
        if driver is failing.run._driver and driver.iteration == 2:
            raise MemoryError("no room")
        return advance(driver, *arguments)

    monkeypatch.setattr(Driver, "advance", fail_at_the_third)
    for workspace in (failing, other):
        workspace.params = workspace.params.replace(iterations=4)
        workspace.start()
    assert failing.run.wait(120) and other.run.wait(120)

    cost, alert = solve_page(failing)
    assert "MemoryError: no room" in alert
    assert failing.snapshot.iteration == 2
    assert (
        cost == format_number(failing.snapshot.cost) != format_number(failing.active.unsolved.cost)
    )
    assert not solve_page(other)[1]
    assert other.snapshot.iteration == 4
