import json

import numpy as np
import pytest

from solver import Instance, evaluate, generate
from solver.charts import style
from solver.charts.colony.node_places import SIDE, node_places
from solver.charts.colony.trail_arcs import trail_arcs
from solver.charts.colony.trail_graph import MOST_ARCS, WalkingAnt, percent, trails_spec
from solver.model.tours import made_up_tour
from tests.instances import EDGE_CASES

THREE = Instance([2, 2, 2], [2, 3, 9], names=["A", "<b>B", "C"])


def traces(spec):
    return {trace["uid"]: trace for trace in spec["data"]}


def trails(spec):
    return [trace for uid, trace in traces(spec).items() if uid.startswith("trails-")]


def arcs_of(instance, tau):
    origins, targets, strengths, _ = trail_arcs(instance, np.array(tau, float))
    return list(zip(origins.tolist(), targets.tolist(), strengths.tolist(), strict=True))


def test_an_arc_is_as_strong_as_its_stronger_direction_is_above_the_weakest_trail():
    tau = [[1, 10, 1], [4, 1, 6], [1, 1, 1], [3, 1, 1]]
    # The strengths are (10 - 1) / 10, (6 - 1) / 10 and (3 - 1) / 10. Node 3 is the start.
    assert arcs_of(THREE, tau) == [(0, 1, 0.9), (1, 2, 0.5), (3, 0, 0.2)]
    assert arcs_of(THREE, np.ones((4, 3))) == []


def test_pheromone_by_position_joins_the_jobs_at_neighbouring_positions():
    tau = [[0, 0, 10], [5, 0, 0], [0, 8, 0]]  # The sequence is 2, 0, 1, and job 0 is the weakest.
    assert sorted(arcs_of(THREE, tau)) == [(0, 1, 0.5), (2, 0, 0.5), (3, 2, 1)]
    assert "position" in trails_spec(THREE, np.array(tau, float))["caption"]


def test_the_filler_in_the_rows_of_frozen_jobs_is_no_trail():
    instance = Instance([1, 1, 1], first=[0])
    tau = [[9, 2, 1], [9, 1, 1], [9, 1, 1], [9, 9, 9]]  # 9 is τ0, and the open arcs evaporated.
    assert arcs_of(instance, tau) == [(0, 1, 0.5)]


def test_at_alpha_0_the_same_trails_are_grey_and_the_caption_says_why():
    tau = np.array([[1, 9, 1], [1, 1, 5], [1, 1, 1], [3, 1, 1]], float)
    pulling, ignored = (trails_spec(THREE, tau, alpha=alpha) for alpha in (2, 0))
    assert [one["x"] for one in trails(pulling)] == [one["x"] for one in trails(ignored)]
    assert traces(ignored)["trails"]["line"]["color"] == style.NEUTRAL
    assert traces(pulling)["trails"]["line"]["color"] != style.NEUTRAL
    assert "ignore" in ignored["caption"]
    assert "81 times" in pulling["caption"]  # (9 / 1) ** 2


@pytest.mark.parametrize(("jobs", "drawn"), [(100, 100 * 101 // 2), (101, MOST_ARCS)])
def test_above_100_jobs_only_the_strongest_arcs_are_drawn_and_the_caption_says_so(jobs, drawn):
    tau = np.random.default_rng(1).uniform(1, 2, (jobs + 1, jobs))
    tau[0, 0] = 0.1  # So every pair of the jobs and the start stands out.
    spec = trails_spec(Instance([1] * jobs), tau)
    assert sum(trace["x"].count(None) for trace in trails(spec)) == drawn
    assert (f"strongest {MOST_ARCS}" in spec["caption"]) == (jobs > 100)


def test_tardy_jobs_are_marked_and_names_stay_text():
    spec = trails_spec(THREE, np.ones((4, 3)), evaluate(THREE))
    assert traces(spec)["tardy"]["text"] == ["&lt;b&gt;B"]  # B finishes at 4 and is due at 3.
    assert "<b>" not in json.dumps(spec)


def test_a_tour_is_a_closed_line_on_an_undistorted_map_without_its_return_job():
    tour = made_up_tour(6)
    spec = trails_spec(tour, np.ones((7, 6)), evaluate(tour))
    best = traces(spec)["best"]
    assert (best["x"][0], best["y"][0]) == (best["x"][-2], best["y"][-2])
    shifted = tour.coordinates - tour.coordinates.min(axis=0)
    assert node_places(tour)[:-1] == pytest.approx(shifted * SIDE / shifted.max(), abs=0.5)
    assert spec["layout"]["yaxis"]["scaleanchor"] == "x"
    assert "back to" not in json.dumps(spec)


def test_jobs_without_coordinates_lie_apart_and_by_due_date():
    instance = generate(60, seed=1)
    places = node_places(instance)[:-1] / SIDE
    distances = np.linalg.norm(places[:, None] - places, axis=2) + np.eye(60)
    assert distances.min() > 0.05  # On a chart of 500 pixels, that is room for a label of 25.
    assert np.corrcoef(places[:, 0], instance.due)[0, 1] > 0.9


def test_an_ant_shows_its_chances_and_none_is_rounded_to_certain_or_impossible():
    ant = WalkingAnt([0], {1: 0.25, 2: 0.75})
    shown = traces(trails_spec(THREE, np.ones((4, 3)), ant=ant))
    assert shown["chances"]["text"] == ["75 %", "25 %"]
    assert shown["chances"]["x"] == node_places(THREE)[[2, 1], 0].tolist()
    assert [percent(chance) for chance in (0.001, 0.999, 1)] == ["< 1 %", "> 99 %", "100 %"]


@pytest.mark.parametrize("case", EDGE_CASES)
def test_any_instance_has_finite_places_and_a_line_through_all_its_jobs(case):
    instance = EDGE_CASES[case]
    n = len(instance)
    assert np.isfinite(node_places(instance)).all()
    for tau in (np.eye(n + 1, n) + 1, np.eye(n) + 1):
        best = traces(trails_spec(instance, tau, evaluate(instance)))["best"]
        assert len(best["x"]) == n + 2  # The start, the jobs and the line's end.
