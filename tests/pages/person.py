"""Someone who works in the dashboard through its actions, without any page being drawn."""

import io
from dataclasses import replace

from pages.state.instance import edit_actions, instance_actions
from pages.state.plan.shown_plan import ShownPlan
from pages.state.workspace import Workspace
from solver.formats.native import project_file
from tests.saved_state import through_the_store


def file(name, content):
    stream = io.BytesIO(content if isinstance(content, bytes) else content.encode())
    stream.name = name
    return stream


class Person:
    def __init__(self, workspace=None):
        self.workspace = workspace or Workspace.with_sample()

    @property
    def uploads(self):
        return self.workspace.uploads

    @property
    def planner(self):
        return self.workspace.planner

    @property
    def shown(self):
        return ShownPlan.of(self.workspace)

    @property
    def instance(self):
        return self.workspace.active.instance

    @property
    def files(self):
        return instance_actions.files_on_show(self.workspace)

    @property
    def result(self):
        return self.files.reading

    @property
    def grids(self):
        return edit_actions.grids(self.workspace)

    def upload(self, *files):
        instance_actions.upload(self.workspace, files)
        return self

    def set_options(self, **changes):
        instance_actions.choose(self.workspace, replace(self.files.options, **changes), changes)
        return self

    def edit(self, job, /, **cells):
        draft = self.grids.draft
        key = next(key for key, name in draft.names.items() if name == job)
        edit_actions.edit(self.workspace, draft.with_cells({key: cells}))
        return self

    def set(self, **settings):
        edit_actions.edit(self.workspace, self.grids.draft.with_settings(**settings))
        return self

    def saved(self):
        return file("monday.antplan", project_file.render(self.planner.project({})))

    def restart(self):
        self.workspace = through_the_store(self.workspace)
        return self
