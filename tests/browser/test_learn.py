"""The Learn page and the links, as a lecturer and a class use them."""

import re

from playwright.sync_api import expect

from pages.state.learn import steps
from solver.lessons.exercises import exercises
from solver.lessons.homework import hand_in

FITS = """() => [...document.querySelectorAll(".sheet, .say, .flow, [data-chart]")]
    .filter((part) => !part.closest("details"))
    .every((part) => part.getBoundingClientRect().right <= innerWidth)"""


def result(tab):
    return tab.page.locator(".say.result").first


def test_the_lesson_from_start_to_end(open_tab, dashboard):
    tab = open_tab(f"{dashboard}/learn")
    page, mine = tab.page, tab.page.locator("tr", has_text="Your sequence")
    expect(page.locator(".bridge .ants circle")).to_have_count(30, timeout=150_000)
    tab.segment("Opens late")
    expect(result(tab)).to_contain_text("old trail still holds")
    page.get_by_label("Simulated time").fill("100")
    expect(page.locator(".bridge.closed output")).to_have_text("100 s")
    tab.press("Next step")
    expect(result(tab)).to_contain_text("The start", timeout=150_000)
    tab.press("Play")
    expect(result(tab)).to_contain_text(re.compile(r"Iteration ([3-9]|\d\d) of"))
    tab.press("Next step")
    # A row's text is its sequence and then its cost: 144 as given, and 46 at the optimum.
    expect(mine).to_contain_text("A B C D E F144", timeout=150_000)
    tab.press("Move B earlier")
    expect(mine).to_contain_text("B A C D E F")
    cards = page.locator(".cards li")
    cards.nth(4).drag_to(cards.nth(0))
    expect(mine).to_contain_text("E B A C D F")
    tab.wait_for_chart("learn-gantt", "chart.layout.yaxis.categoryarray[0] == 'E'")
    tab.press("Reveal the optimum")
    expect(page.locator("tr", has_text="Proven optimum")).to_contain_text("E D B C F A46")

    tab.press("Next step")
    expect(result(tab)).to_contain_text("From the start to D")
    tab.press("Next step")
    tab.press("Next choice")
    # These figures follow from the lesson's default seed. tests/pages/test_learn.py redoes the
    # sums.
    expect(result(tab)).to_contain_text("r = 0.7209 falls in the range of C")
    tab.wait_for_chart("learn-growing", "chart.data.flatMap(bars => bars.text ?? []).length == 2")
    taken = page.locator("tr.marked")
    expect(taken).to_contain_text("0.4506")
    tab.slider("Try another β").press("ArrowRight")
    expect(taken).to_contain_text("0.4742")
    expect(page).to_have_url(re.compile("try_beta=1.1"))

    student = open_tab(page.url)
    expect(student.page.locator(".sheet")).to_have_text(page.locator(".sheet").text_content())
    expect(result(student)).to_have_text(result(tab).text_content())
    expect(student.page.get_by_role("alert")).to_have_count(0)
    student.page.close()

    tab.press("Next step")
    for verdict in ("Refused as too poor", "Refused as a duplicate", "Accepted"):
        expect(page.locator(".say.result").nth(1)).to_contain_text(verdict)
        tab.press("Next ant")
    tab.press("Next step")
    tab.press("Next move")
    expect(result(tab)).to_contain_text("Move 1 of")
    tab.press("Next step")
    tab.press("Next stage")
    expect(page.locator(".flow .here")).to_have_text("An ant builds a sequence")
    tab.slider("Drag through").press("End")
    expect(page.locator(".flow .here")).to_have_text("Report the best sequence")

    tab.press("Next step")
    tab.press("α = 0")
    expect(page.get_by_text("Predict first")).to_have_count(0)
    page.reload()  # the experiment goes on
    expect(result(tab)).to_contain_text("α = 1 did best", timeout=120_000)
    expect(result(tab)).to_contain_text("do not bear that out")
    page.get_by_role("button", name="Optional: check a claim").click()
    expect(result(tab)).to_contain_text("The claim is impossible", timeout=120_000)

    page.set_viewport_size({"width": 390, "height": 844})
    tab.press("Next step")
    sheet = int(page.get_by_role("spinbutton", name="Sheet").input_value())
    page.get_by_label("Your answer").fill(exercises(sheet)[0].answer_text)
    tab.press("Check")
    expect(result(tab)).to_contain_text("Right")
    for step, words in (
        ("run", "Report the best sequence"),
        ("ant", "Range of r"),
        ("colonies", "From the start to D"),
        ("problem", "E B A C D F"),
        ("tour", "shortest tour so far"),
    ):
        page.locator(".st-key-step-menu button").nth(steps.number(step)).click()
        expect(page.locator(f".st-key-step-{step}")).to_contain_text(words)
        page.wait_for_function(FITS)


def downloaded(page, label):
    with page.expect_download() as download:
        page.get_by_role("button", name=label).click()
    return download.value.path().read_bytes()


def test_a_download_has_what_was_only_just_typed_and_a_new_tab_finds_the_answers(
    open_tab, dashboard
):
    lecturer = open_tab(f"{dashboard}/learn?step=9", stranger=True).page
    lecturer.get_by_role("button", name="Print").click()
    for sheets in (3, 12, 2):
        lecturer.get_by_label("Number of sheets").fill(str(sheets))
        assert downloaded(lecturer, "Exercises only").count(b"<section>") == sheets
    lecturer.keyboard.press("Escape")
    lecturer.get_by_role("button", name="Set homework").click()
    lecturer.get_by_role("textbox", name="Name of the assignment").fill("Week 3")
    lecturer.keyboard.press("Enter")
    link = lecturer.get_by_test_id("stCode").filter(has_text="homework=").text_content().strip()

    student = open_tab(link).page
    student.get_by_label("Student ID").fill("s1001")
    student.keyboard.press("Enter")
    student.get_by_label("Answer 1").fill("12")
    student.get_by_label("Answer 8").fill("0,5")
    contents = hand_in.parse(downloaded(student, "Download the file to hand in"))
    assert contents == ("Week 3", "s1001", "", {"1": "12", "8": "0,5"}, None)
    student.close()
    expect(open_tab(link).page.get_by_label("Answer 8")).to_have_value("0,5")


def test_a_solve_link_sets_the_page_up_and_a_reload_keeps_the_run(open_tab, dashboard):
    tab = open_tab(
        f"{dashboard}/?sample=six_jobs&preset=classroom&alpha=7.5&O=50&m=x&seed=4"
    ).ready()
    expect(tab.heading).to_contain_text("6 jobs")
    tab.slider_shows("trail pull", "7.5")
    tab.slider_shows("deposit", "50")
    expect(tab.page.get_by_role("alert")).to_contain_text("m must be a whole number")
    tab.step(to=1)
    tab.slider("greed").press("ArrowRight")
    query = "?sample=six_jobs&preset=classroom&alpha=7.5&beta=1.1&O=50&seed=4&run=changed"
    expect(tab.page).to_have_url(f"{dashboard}/{query}")
    tab.page.reload()
    tab.says("Paused: iteration 1 of")
    tab.page.get_by_test_id("stPopoverButton").filter(has_text="Link").click()
    expect(tab.page.get_by_test_id("stCode")).to_contain_text(query)
