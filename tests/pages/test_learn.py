"""The Learn page without a browser: what it prints, for ordinary and awkward instances."""

import html
import re
from urllib.parse import parse_qsl

import numpy as np
import pytest

from pages.components import page_link
from pages.state import explained_terms, samples
from pages.state.learn import earlier_answers, learn_state
from pages.state.link_reader import LinkReader
from pages.state.loaded_shop import LoadedShop
from pages.state.workspace import Workspace
from pages.state.workspace_store import WorkspaceStore
from pages.views.learn import lesson_link, step_menu
from solver import Params
from solver.charts.lesson.job_graph import job_graph_spec
from solver.lessons import double_bridge, recording, tour_run
from solver.lessons.exercises import exercises
from solver.lessons.four_colonies import FourColonies
from solver.lessons.homework.assignment import Assignment, exercises_for
from solver.lessons.homework.contest import Contest
from solver.model.edits import changed
from solver.model.tours import distances_of, is_tour, made_up_tour
from solver.runtime.task import INTERRUPTED, SavedTask, Task
from solver.search import compiling
from tests import naive
from tests.instances import EDGE_CASES, instance_with_rules, random_instance, rescaled
from tests.messages import assert_facts
from tests.page_app import html_of, page_app, stub_components
from tests.saved_state import through_the_store

WITH_THE_INSTANCE = (*step_menu.STEPS_WITH_RECORDING, "claim")
NAMES = ["<img src=x>", "start", "**a** & $b$", "007", "a long name " * 9]
AWKWARD = {
    **{name: EDGE_CASES[name] for name in ("one job", "two jobs", "all zero", "tiny values")},
    "due at or below 0": EDGE_CASES["negative due dates"],
    "some with no due date": random_instance(4, due=[None, 50, None, 90]),
    "frozen": changed(random_instance(5), first=[3, 1], names=NAMES),
    "all frozen": changed(random_instance(2), first=[1, 0], names=["<img>", "$a *b*"]),
}


def text_of(markup):
    return html.unescape(re.sub(r"(?s)<style>.*?</style>|<.*?>", "", markup))


class Page:
    def __init__(self, instance=None, **query):
        compiling.ensure_ready()
        if query.get("step") == "tour" or (instance and is_tour(instance)):
            compiling.ensure_ready(tour_run.SAMPLE)
        self.workspace = Workspace.of(instance) if instance else Workspace.with_sample()
        self.state = self.workspace.learning
        self.state.step = "problem"
        self.app = page_app("learn.py", self.workspace)
        self.app.query_params.update(query)

    def show(self, **place):
        vars(self.state).update(place)
        self.app.run(timeout=120)
        assert not self.app.exception
        self.html = html_of(self.app)
        self.text = text_of(self.html)
        self.alerts = list(map(text_of, re.findall(r'role="alert">(.*?)</div>', self.html)))
        return self

    @property
    def lesson(self):
        return self.state.lesson(self.workspace.active)

    @property
    def heading_numbers(self):
        return re.findall(r"\d+", text_of(re.search("<small>(.*?)</small>", self.html)[1]))

    def button(self, label):
        return next(button for button in self.app.button if button.label.startswith(label))

    def table(self):
        rows = re.findall(r"<tr.*?</tr>", re.search(r"<table>.*?</table>", self.html, re.S)[0])
        heads, *cells = (re.findall(r"<t[dh]>(.*?)</t[dh]>", row) for row in rows)
        heads = [re.sub("<sup>(.)</sup>", r"^\1", head) for head in heads]
        return [dict(zip(heads, row, strict=True)) for row in cells]


@pytest.fixture(autouse=True)
def no_browser(monkeypatch):
    stub_components(monkeypatch)
    monkeypatch.setattr("pages.views.learn.steps.problem_step._CARDS", lambda **_: None)
    monkeypatch.setattr("pages.views.learn.steps.bridge_step._BRIDGE", lambda **_: None)
    monkeypatch.setattr("pages.views.learn.lesson_settings.st.page_link", lambda *_, **__: None)
    monkeypatch.setattr("pages.views.learn.lesson_controls.WAIT_SECONDS", 100)
    monkeypatch.setattr(recording, "ITERATIONS", 10)


@pytest.mark.parametrize("visibility", naive.ETA)
def test_the_printed_table_can_be_redone_with_a_pencil(visibility):
    instance = rescaled(random_instance(5, 3), time=0.5, weight=1.5)
    page = Page(instance)
    page.state.params = recording.PARAMS.replace(visibility=visibility, q0=0)
    *rows, total = page.show(step="ant", ant=30, choice=2, try_alpha=1.7, try_beta=2.5).table()
    ant = page.state.recording(page.workspace.active).result.traces[29]
    last = ant.orders[0][0]
    clock = float(instance.initial_setups[last] + instance.durations[last])
    jobs = [instance.names.index(row["Job"]) for row in rows]
    taus = ant.tau_before[last, jobs]
    etas = [naive.ETA[visibility](instance, last, job, clock) for job in jobs]
    assert len(set(taus)) > 1

    def column(head):
        return pytest.approx([float(row[head]) for row in rows], rel=1e-4)

    scores = [tau**1.7 * float(eta) ** 2.5 for tau, eta in zip(taus, etas, strict=True)]
    assert column("τ") == taus
    assert column("η") == [float(eta) for eta in etas]
    assert column("τ^α") == taus**1.7
    assert column("η^β") == [float(eta) ** 2.5 for eta in etas]
    assert column("τ^α η^β") == scores
    assert float(total["τ^α η^β"]) == pytest.approx(sum(scores), rel=1e-4)
    assert [row["Probability"] for row in rows] == [f"{x / sum(scores):.4f}" for x in scores]
    drawn, name = re.search(r"r = ([\d.]+).*?<b>(\w+)</b>", page.html).groups()
    low, high = next(row for row in rows if row["Job"] == name)["Range of r"].split(" – ")
    assert float(low) <= float(drawn) <= float(high)


def test_pencil_first_hides_each_choice_until_it_is_checked():
    page = Page(step="2", pencil="on").show()
    # These are the random numbers and the τ of the lesson's default ant, with its default seed.
    assert "q = 0.6038" in page.text and "r = 0.6902" in page.text
    assert 'class="marked' not in page.html
    assert {row["Probability"] for row in page.table()} == {"?"}
    assert [row["τ"] for row in page.table()] == [*"141741", ""]
    next(button for button in page.app.button if button.label == "Check my answer").click()
    # At α = β = 1, a job's probability is its τ / d as a share of the sum over all jobs.
    scores = [
        tau / due for tau, due in zip((1, 4, 1, 7, 4, 1), page.lesson.instance.due, strict=True)
    ]
    assert page.show().table()[3]["Probability"] == f"{scores[3] / sum(scores):.4f}" == "0.4591"
    assert page.show(choice=2).table()[0]["Probability"] == "?"


def test_a_shifted_due_date_is_headed_as_such():
    page = Page(random_instance(3, durations=[3, 4, 5], due=[10, 0, 6])).show(step="ant", ant=1)
    # A due date of 0 has no 1/d, so all are shifted by the mean duration, (3 + 4 + 5) / 3 = 4.
    assert [row["d + 4"] for row in page.table()] == ["14", "4", "10", ""]


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_instances_take_the_samples_place(name):
    page = Page(AWKWARD[name])
    visibility = list(naive.ETA)[len(name) % 3]
    page.state.params = recording.PARAMS.replace(visibility=visibility, local_search="z" in name)
    for step in WITH_THE_INSTANCE:
        page.show(step=step, revealed=True, move=99, moment=10**6, claim_on="lesson")
        assert page.lesson.sample is None
        assert step == "claim" or page.heading_numbers[0] == str(len(AWKWARD[name]))
        assert 'class="sheet' in page.html or "say result" in page.html
        assert not re.search(r"<img|\b(nan|inf)\b|notice error", page.html)
    assert any("link" in alert for alert in page.alerts)


def test_a_large_instance_gives_way_to_the_sample():
    page = Page(random_instance(13)).show()
    assert page.lesson.sample and page.heading_numbers == ["6", "13"]
    page.workspace.load(LoadedShop.of(random_instance(12)))
    assert page.show().heading_numbers == ["12"] and not page.lesson.sample
    page.state.pick(learn_state.SIX_JOBS, page.workspace.active)
    assert page.show().heading_numbers == ["6"] and page.lesson.sample
    page.workspace.load(LoadedShop.of(random_instance(3)))
    assert page.show().heading_numbers == ["3"] and not page.lesson.sample


@pytest.mark.parametrize(
    ("instance", "reason"),
    [(instance_with_rules(5, bit), "rules") for bit in (1, 2, 4, 8)]
    + [(instance_with_rules(5, 16), "setups"), (random_instance(5, due=None), "due dates")],
)
def test_jobs_that_the_formulas_do_not_cover_give_way_and_the_page_says_why(instance, reason):
    page = Page(instance, step="2", sample="own").show()
    assert page.lesson.sample and page.heading_numbers[:2] == ["6", "5"]
    assert reason in re.search("<small>(.*?)</small>", page.html)[1]


# The first rebuild follows the initial population and K more ants: 4 + 5 with the defaults. At q0 =
# 1 the ants repeat each other, so the initial population takes its limit of 3m: 12 + 2.
@pytest.mark.parametrize(("changes", "first"), [({}, 9), ({"K": 2, "q0": 1}, 14)])
def test_the_population_step_says_when_the_first_rebuild_is(changes, first):
    page = Page()
    page.state.params = recording.PARAMS.replace(**changes)
    page.show(step="population", ant=1)
    traces = page.state.recording(page.lesson).result.traces
    assert [(ant.tau_before > 1).any() for ant in traces].index(True) == first
    (words,) = (one.value for one in page.app.markdown if "O/m" in one.value)
    assert_facts(words, f"after ant {first}")
    assert_facts(page.text, f"After ant {first}")


def test_the_whole_run_finds_stagnation_only_where_all_ants_agree():
    page = Page().show(step="run")
    built = page.state.recording(page.lesson).result.built
    assert_facts(page.text, "has not", f"{len(set(built[-20:]))} different")
    page.state.params = recording.PARAMS.replace(q0=1, rho=0)
    # At q0 = 1 and ρ = 0, every ant takes the jobs by their due dates.
    assert_facts(page.show().text, "from ant 1", "C A D E B F")


def test_the_problem_explains_the_paper_and_atcs():
    assert_facts(Page().show().text, "Jafari", "apparent tardiness cost")


def test_a_stage_past_the_end_is_called_a_stage_as_on_the_buttons():
    (alert,) = Page(step="5", moment="9999").show().alerts
    assert "stage 9,999" in alert


def test_letters_stand_in_for_long_names():
    page = Page(AWKWARD["frozen"]).show()
    for letter, name in zip("ABCD", NAMES, strict=False):
        assert re.search(rf"\b{letter}\b[^;]*{re.escape(name)}", page.text)
    # The frozen jobs 3 and 1, which are D and B, come first.
    assert [row["Job"] for row in page.table()] == [*"DBACE", "Sum"]


@pytest.mark.parametrize("step", WITH_THE_INSTANCE)
def test_job_names_are_escaped_exactly_once(step):
    names = ["<i>", "a&b", "&lt;", "%{x}"]
    page = Page(changed(random_instance(4), names=names))
    page.show(step=step, ant=1, move=1, moment=1, revealed=True, claim_on="lesson")
    assert "<i>" not in page.html
    assert all(name in page.text for name in names)
    assert not re.search(r"&amp;|&gt;|&#|</?(b|span|sup)\b", page.text)


def test_a_link_that_points_past_the_end_says_so():
    page = Page(step="2", ant="9999", choice="12", sample="own").show()
    own_instance, ant, choice = page.alerts
    assert "instance" in own_instance and "ant 9,999" in ant and "choice 12" in choice
    traces = page.state.recording(page.lesson).result.traces
    assert (page.state.ant, page.state.choice) == (len(traces), 6)  # Six jobs take six choices.


def test_the_page_opens_on_the_idea_and_next_step_follows_the_course():
    page = Page().show(step=learn_state.LearnState().step)
    visited = [page.state.step]
    while not (button := page.button("Next step")).disabled:
        button.click()
        visited.append(page.show().state.step)
    assert visited[:4] == ["bridge", "tour", "problem", "colonies"]
    assert visited[-1] == "exercises" and "claim" not in visited
    page.show(step="experiments").button("Optional").click()
    assert page.show().state.step == "claim"


def test_the_tour_step_works_out_the_first_trail_and_the_limits():
    page = Page(step="tour").show()
    run = page.state.tour_task(page.state.tour(page.workspace.active)).result
    assert_facts(page.text, "12 cities", f"= {run.taus[0][0, 0]:.4g}")
    page.button("Next iteration").click()
    assert_facts(page.show().html, "Iteration 1", f"= {run.taus[1].max():.4g}")
    page.show(tour_colony="mmas", tour_iteration=30)
    run = page.state.tour_task(page.state.tour(page.workspace.active)).result
    assert re.search(r"τmin = τmax.*= ([\d.e-]+)\.", page.text)[1] == f"{run.taus[30].min():.4g}"


@pytest.mark.parametrize(("cities", "symmetric"), [(2, True), (7, False), (30, True)])
def test_an_own_tour_has_cities_and_a_map_in_every_step(cities, symmetric, monkeypatch):
    charts = []
    monkeypatch.setattr("pages.components.live_chart.show", lambda name, *_: charts.append(name))
    page = Page(changed(made_up_tour(cities, symmetric=symmetric), setup_weight=0))
    for step in ("tour", *step_menu.STEPS_WITH_RECORDING):
        page.show(step=step, revealed=True, tour_iteration=3, all_colonies=False, moment=1)
        words = " ".join([page.text, *(one.value for one in page.app.markdown)])
        words = words.replace(explained_terms.PAPER, "")
        assert str(cities) in page.heading_numbers and "cities" in words
        unfit = r"(?i).{,30}\b(?:jobs?|setups?|costs?|sequences?|due|tardy|plant|nan)\b"
        assert not re.findall(unfit, words), step
        assert "notice error" not in page.html
    assert {"learn-tour", "learn-map"} <= set(charts) and "learn-gantt" not in charts


def test_an_ant_on_a_tour_chooses_by_distance_and_returns_only_at_the_end():
    tour = made_up_tour(5)
    page = Page(tour).show(step="ant", ant=1, choice=1)
    *rows, _ = page.table()
    # The first ant meets τ = 1 everywhere, so at β = 1 its chances are in proportion to 1/d.
    etas = 1 / distances_of(tour)[0, 1:]
    assert {row["City"]: row["Probability"] for row in rows} == {
        city: f"{eta / etas.sum():.4f}" for city, eta in zip("2345", etas, strict=True)
    }
    assert [row["City"] for row in page.show(choice=5).table()] == ["1", "Sum"]


def test_the_warning_about_a_links_own_file_goes_once_that_file_is_loaded():
    theirs = AWKWARD["frozen"]  # The lesson gives these jobs letters, and so another key.
    sender = Workspace.of(theirs)
    sender.learning.step = "problem"
    page = Page(**page_link.encode(lesson_link.settings(sender))).show()
    assert any("Ask them" in alert for alert in page.alerts)
    page.workspace.load(LoadedShop.of(theirs))
    assert not any("Ask them" in alert for alert in page.show().alerts)


def homework_page(student_id, **link):
    page = Page(**{"homework": "Week 3", "exercises": "on", "contest": "50", "end": "1"} | link)
    page.show().app.text_input[0].set_value(student_id)
    return page.show()


def test_homework_looks_the_same_after_a_right_and_a_wrong_answer():
    tasks = exercises_for("Week 3", "s1")
    looks = []
    for is_right in (True, False):
        page = homework_page("S 1")
        for box, task in zip(page.app.text_input[2:], tasks, strict=True):
            wrong = task.slips[0][0] if isinstance(task.answer, str) else 1000
            box.set_value(task.answer_text if is_right else str(wrong))
        looks.append((page.show().html, [button.label for button in page.app.button]))
        assert len(page.state.homework.answers) == len(tasks)
    assert looks[0] == looks[1]
    assert all(task.question in page.text and task.working not in page.text for task in tasks)
    assert homework_page("s2").text != homework_page("s1").text
    assert through_the_store(page.workspace).learning.homework == page.state.homework


def test_the_contest_can_be_tried_and_its_link_has_nothing_of_the_student():
    page = homework_page("s1", exercises="off")
    page.button("Try on").click()
    score = Contest([samples.load(samples.FIRST)], 50).score(Params.preset("classroom"))
    assert f"{score:.1f}" in page.show().text and len(page.app.text_input) == 2
    assert "s1" not in lesson_link.settings(page.workspace).values()


@pytest.mark.parametrize(
    "link",
    [
        "homework=Wee",
        "homework=Week+3&exercises=on&contest=20",
        "homework=%3Cb%3E&exercises=on&contest=0&end=1",
        "homework=Week+3&exercises=on&contest=999999&end=1",
    ],
)
def test_a_faulty_homework_link_opens_no_homework(link):
    page = Page(**dict(parse_qsl(link))).show()
    assert page.state.step != "homework" and "homework link" in page.alerts[0]


@pytest.mark.parametrize("after_a_restart", [False, True])
def test_a_new_tab_finds_the_latest_answers_of_its_own_browser(tmp_path, after_a_restart):
    store = WorkspaceStore(tmp_path)
    for browser, answer in (("mine", "first"), ("mine", "latest"), ("other", "theirs")):
        stored = store.claim("", False, browser)
        stored.saved.kept = True
        state = stored.workspace.learning
        state.assignment = Assignment("Week 3")
        state.homework = state.homework.changed(student_id=browser).with_answer(1, answer)
        state.answer(state.sheet_number(browser), 2, answer)
    store.save()
    fresh = learn_state.LearnState(assignment=Assignment("week 3"))
    earlier_answers.bring_back(
        fresh, WorkspaceStore(tmp_path) if after_a_restart else store, "mine"
    )
    assert (fresh.homework.student_id, fresh.homework.answers) == ("mine", {1: "latest"})
    assert fresh.answers == {fresh.sheet: {2: "latest"}}


def test_a_change_in_an_older_tab_keeps_the_answers_of_a_newer_one(tmp_path):
    store = WorkspaceStore(tmp_path)
    old, new = (store.claim("", False, "mine").workspace.learning for _ in range(2))
    old.assignment = new.assignment = Assignment("Week 3")
    old.homework = old.homework.changed(student_id="s1").with_answer(1, "a").with_answer(2, "b")
    earlier_answers.from_open_tabs(new, store, "mine")
    new.homework = new.homework.with_answer(2, "").with_answer(3, "c")
    earlier_answers.from_open_tabs(old, store, "mine")
    old.homework = old.homework.changed(name="Kim")
    earlier_answers.from_open_tabs(new, store, "mine")
    assert old.homework.answers == new.homework.answers == {1: "a", 3: "c"}


def test_the_graph_of_a_tour_keeps_the_shape_of_its_map():
    places = np.array([[10, 0], [10, 4], [0, 0]])  # The last row is the start.
    spec = job_graph_spec([*"ABS"], np.ones((3, 2)), [2, 0, 1], 2, places=places)
    # The map is 10 wide and is scaled to a width of 2, around its middle at (5, 2).
    assert (spec["data"][-1]["x"], spec["data"][-1]["y"]) == ([-1, 1, 1], [-0.4, -0.4, 0.4])


def test_the_bridge_says_what_the_simulation_found():
    page = Page(step="0", opens_late="on", fading="8").show()
    share = double_bridge.simulate(0.08, True, recording.SEED).final_share
    assert_facts(page.text, round(100 * share), "fades")
    assert_facts(page.show(fading=0).text, "holds")
    assert_facts(page.show(fading=60).text, "chance")


def test_the_four_colonies_show_the_kernels_figures():
    page = Page(step="8", iteration="2", evaporation="0.5", first_job="2").show()
    four = FourColonies(page.state.recording(page.lesson).result, 0.5)
    marked = re.findall(r'trail marked".*?>(.*?)<', page.html)
    wanted = [four.first_choice(colony, 2)[2] / four.tau0(colony) for colony in four.taus]
    assert list(map(float, marked)) == pytest.approx(wanted, abs=0.005)
    assert_facts(page.text, "ants 10 to 14")  # The first iteration ends at ant 9, and K is 5.


def test_one_link_gives_each_browser_its_own_sheet_and_answers_are_kept():
    teacher = Workspace.with_sample()
    vars(teacher.learning).update(step="exercises", exercise=3, sheet=77)
    link = page_link.encode(lesson_link.settings(teacher))
    pages = [Page(**link) for _ in range(3)]
    for page, browser in zip(pages, ("one", "other", "one"), strict=True):
        page.app.session_state["tab"].browser = browser
        page.show()
    assert pages[0].text == pages[2].text != pages[1].text

    sheet = page.state.sheet
    task = exercises(sheet)[2]
    for typed, verdict in (("<b>", "one number"), ("2", "Not yet"), (task.answer_text, "Right")):
        page.app.text_input[-1].set_value(typed)
        assert_facts(page.show().text, verdict)
    assert "Right" not in page.show(sheet=5).text
    restored = through_the_store(page.workspace)
    lesson_link.apply(restored, LinkReader(link))
    assert (restored.learning.sheet, restored.learning.answers) == (5, {sheet: {3: typed}})


def test_an_experiment_that_a_restart_cut_short_begins_again(monkeypatch):
    monkeypatch.setattr(learn_state.lesson_experiments, "conduct", lambda *_: iter(()))
    cut = Task.restored(SavedTask(None, 0.5, INTERRUPTED, False))
    state = learn_state.LearnState(attempts={"alpha": learn_state.Attempt("α = 0", 26, cut)})
    again = state.attempt("alpha")
    assert again.task.wait(60) and not again.task.error
    assert again[:2] == ("α = 0", 26)
