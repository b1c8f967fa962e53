"""Each field of the table goes everywhere that a job goes, so a new one is tested at once."""

import inspect
import io
import json
from dataclasses import replace
from datetime import date, datetime

import numpy as np
import pytest

import solver
from pages.state.instance import cell_text, pasting
from pages.state.instance.draft import draft_of
from pages.state.instance.draft_checks import check
from solver.formats.native import project_file
from solver.formats.writers import instance_csv, instance_tables, instance_workbook
from solver.model.edits import changed, instance_arguments, subset, version
from solver.model.instance import fingerprint, given_values
from solver.model.job_fields import FIELDS, POINT_IN_TIME_FIELDS, PROBLEM_FIELDS, TEXT_FIELDS, Kind
from solver.model.plans.project import Project
from solver.planning.decision_words import summary
from solver.planning.interactive_planner import InteractivePlanner
from solver.search.preparation.unfrozen_jobs import UnfrozenJobs
from tests.messages import assert_facts, refused

VALUES = {
    Kind.TEXT: ["A", "007", "=1", "Größe"],
    Kind.NUMBER: [2, 0.5, 0, 3],
    Kind.LENGTH_OF_TIME: [1.5, 0.25, 2, 4],
    Kind.POINT_IN_TIME: [date(2027, 3, 16), datetime(2027, 3, 15, 9, 30), None, date(2027, 3, 17)],
}
OTHER_VALUE = {Kind.TEXT: "Z", Kind.NUMBER: 7, Kind.LENGTH_OF_TIME: 7, Kind.POINT_IN_TIME: 7}


def values_of(field):
    if field.keyword == "release":  # in time for the deadlines
        return [None, datetime(2027, 3, 15, 7, 0), date(2027, 3, 17), date(2027, 3, 15)]
    return VALUES[field.kind]


FULL = solver.Instance(
    **{field.keyword: values_of(field) for field in FIELDS},
    unit="h",
    calendar=solver.Calendar("2027-03-15 06:00"),
)


def each(fields):
    return pytest.mark.parametrize("field", fields, ids=lambda field: field.keyword)


def with_last(field, value):
    return changed(FULL, **{field.keyword: [*values_of(field)[:-1], value]})


def read(*contents, **options):
    files = [io.BytesIO(data.encode() if isinstance(data, str) else data) for data in contents]
    return solver.read(*files, **options)


def read_orders(field, header, last, **options):
    """A planner's table, with no settings. The field has this header and this last cell."""
    rows = [list(row) for row in instance_tables.orders(FULL)]
    rows[0][FIELDS.index(field)], rows[-1][FIELDS.index(field)] = header, last
    return read(instance_csv.text(rows), unit="h", start="2027-03-15 06:00", **options)


ROUND_TRIPS = {
    "keywords": changed,
    "project": lambda instance: read(project_file.render(Project.of(instance))),
    "csv": lambda instance: read(*instance_csv.files(instance).values()),
    "workbook": lambda instance: read(instance_workbook.render(instance)),
    "draft": lambda instance: check(draft_of(instance)).instance,
}


@pytest.mark.parametrize("through", ROUND_TRIPS)
def test_every_field_comes_back_and_an_absent_one_stays_absent(through):
    back = ROUND_TRIPS[through](FULL)
    assert [given_values(back, field) for field in FIELDS] == [values_of(field) for field in FIELDS]
    absent = {field.keyword: None for field in FIELDS if field.optional}
    back = ROUND_TRIPS[through](changed(FULL, **absent))
    assert {keyword: getattr(back, keyword) for keyword in absent} == absent


def test_every_keyword_of_an_instance_is_kept_by_an_edit_and_in_a_project():
    keywords = set(inspect.signature(solver.Instance).parameters)
    placed = changed(FULL, coordinates=[(job, 0) for job in range(len(FULL))])
    assert {*instance_arguments(placed), *instance_arguments(solver.Instance([1], [1]))} == keywords
    assert set(json.loads(project_file.render(Project.of(placed)))["instances"][0]) == keywords


@each(FIELDS)
def test_its_column_is_found_by_its_header_or_given_the_role(field):
    values = values_of(field)
    found = read_orders(field, field.column.upper(), values[-1])
    chosen = read_orders(field, "Zzz", values[-1], column={field.column: "Zzz"})
    assert given_values(found, field) == given_values(chosen, field) == values


@each(FIELDS)
def test_a_subset_keeps_each_jobs_value(field):
    assert given_values(subset(FULL, [3, 0]), field) == [values_of(field)[job] for job in (3, 0)]


@each(FIELDS)
def test_decisions_keep_each_jobs_value(field):
    planner = solver.Planner(FULL)
    planner.add_order(solver.Job("rush", 1), like="A")
    assert given_values(planner.shop.instance("Machine"), field)[:-1] == values_of(field)
    planner.mark_done("A")
    assert given_values(planner.shop.instance("Machine"), field)[:-1] == values_of(field)[1:]


@each(POINT_IN_TIME_FIELDS)
def test_a_point_in_time_stays_put_when_the_start_moves(field):
    plain = {other.keyword: None for other in POINT_IN_TIME_FIELDS} | dict.fromkeys(
        ("due", field.keyword), (None, 6, None, 8)
    )
    instance = changed(FULL, calendar=None, **plain)  # its first job takes 1.5 h after 1.5 h
    planner = solver.Planner(instance)
    planner.mark_done("A")
    done = planner.shop.instance("Machine")
    unfrozen = UnfrozenJobs(changed(instance, first=[0])).instance
    assert given_values(done, field) == given_values(unfrozen, field) == [3, None, 5]


@each(PROBLEM_FIELDS)
def test_the_search_sees_it_behind_a_frozen_job(field):
    instances = (FULL, with_last(field, OTHER_VALUE[field.kind]))
    first, second = (UnfrozenJobs(changed(each, first=[0])).instance for each in instances)
    assert fingerprint(first) != fingerprint(second)


@each(FIELDS)
def test_a_change_is_noticed(field):
    other = with_last(field, OTHER_VALUE[field.kind])
    assert version(other) != version(FULL)
    assert (fingerprint(other) == fingerprint(FULL)) == (field in TEXT_FIELDS)
    if field in PROBLEM_FIELDS:
        planner = InteractivePlanner(FULL)
        planner.edit("Machine", other)
        assert_facts(summary(planner.decisions), 1, field.noun)


@each(FIELDS)
def test_it_is_edited_in_the_grid_and_by_pasting(field):
    value, draft = OTHER_VALUE[field.kind], draft_of(FULL)
    typed = draft.with_cells({FULL.names[-1]: {field.column: cell_text.format_cell(value)}})
    assert version(check(typed).instance) == version(with_last(field, value))
    if field.column != "job":
        rows = f"Job\t{draft.columns[field.column]}\n{FULL.names[-1]}\t{value}"
        assert version(check(pasting.paste(draft, rows)).instance) == version(check(typed).instance)


@each([field for field in FIELDS if field.blank is not None])
def test_an_empty_cell_stands_for_the_blank(field):
    emptied = draft_of(FULL).with_cells({FULL.names[-1]: {field.column: ""}})
    for instance in (check(emptied).instance, read_orders(field, field.column, "")):
        assert getattr(instance, field.keyword)[-1] == field.blank


@each([field for field in FIELDS if field not in TEXT_FIELDS])
def test_a_bad_value_is_refused_with_its_place(field):
    with refused(field.keyword, FULL.names[-1], "nan"):
        with_last(field, np.nan)
    draft = draft_of(FULL).with_cells({FULL.names[-1]: {field.column: "soon"}})
    assert_facts(*check(draft).problems, "row 4", field.title, "soon")
    with refused("row 5", field.column, "soon"):
        read_orders(field, field.column, "soon")


@each([field for field in FIELDS if field.optional])
def test_an_optional_field_cannot_be_defined_without_a_blank(field):
    with pytest.raises(ValueError, match=field.keyword):
        replace(field, blank=None)


@each(FIELDS)
def test_each_job_needs_a_value(field):
    with refused(3, 4):
        changed(FULL, **{field.keyword: values_of(field)[:3]})


def test_a_date_alone_is_the_end_of_the_day_for_a_latest_time_and_else_its_start():
    latest = POINT_IN_TIME_FIELDS[0]
    fields = (latest, replace(latest, blank=-np.inf))
    assert [FULL._working_time(field, date(2027, 3, 16)) for field in fields] == [42, 18]
