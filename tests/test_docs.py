"""The manual builds without a warning, is up to date, and points only to things that exist."""

import re
import shutil
import subprocess
import sys

import pytest

from tests.paths import ROOT
from tests.public import public_things
from tests.test_promises import RELEASED
from tools.generate_docs import DOCS, generated_files

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("sample_instances/*.md"), *DOCS.rglob("*.md")])
SOURCES = [
    path.relative_to(ROOT).as_posix()
    for pattern in ("*.py", "solver/**/*.py", "pages/**/*.py", "tests/**/*.py", "tools/*.py")
    for path in ROOT.glob(pattern)
]


def read(path):
    return path.read_text(encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_and_named_modules_exist(page):
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", read(page))
    assert not [link for link in links if not (page.parent / link).exists()]
    modules = re.findall(r"`([\w/]+\.py)`", read(page))
    assert not [name for name in modules if not any(f"/{s}".endswith(f"/{name}") for s in SOURCES)]


def test_the_pages_that_code_names_exist():
    text = "\n".join(read(ROOT / name) for name in [*SOURCES, "CONTRIBUTING.md"])
    named = set(re.findall(r"docs/[\w/-]+\.md", text))
    assert named
    assert not [name for name in named if not (ROOT / name).exists()]


def test_every_page_is_in_the_navigation():
    listed = re.findall(r'"([\w/-]+\.md)"', read(ROOT / "zensical.toml"))
    assert {DOCS / name for name in listed} == set(DOCS.rglob("*.md"))


def test_the_generated_pages_are_up_to_date():
    stale = [
        path.name
        for path, content in generated_files().items()
        if path.read_bytes().splitlines() != content.splitlines()  # whatever the line ends are
    ]
    assert not stale, "run `make docs`"


def test_the_reference_has_every_public_name():
    for name, _ in public_things():
        module, word = re.fullmatch(
            r"(?:solver\.)?(solver|charts|teaching|tuning)\.(.+)", name
        ).groups()
        assert f"# `{word}`\n" in read(DOCS / f"reference/python/{module}.md")


def test_the_reference_has_every_released_flag():
    flags = set(re.findall(r"^antplan.* (--[\w-]+)", read(RELEASED), re.MULTILINE))
    listed = " ".join(re.findall(r"^- `(.*?)`", read(DOCS / "reference/command-line.md"), re.M))
    assert "--alpha" in flags
    assert flags <= set(listed.split())


def build(folder, added_to_home_page=""):
    """Build a copy of the manual into `folder`/site, as `make docs` does."""
    shutil.copytree(DOCS, folder / "docs")
    shutil.copy(ROOT / "zensical.toml", folder)
    home = folder / "docs" / "index.md"
    home.write_text(read(home) + added_to_home_page, encoding="utf-8")
    command = [sys.executable, "-m", "zensical", "build", "--strict"]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")


@pytest.mark.slow
def test_the_site_builds_and_names_nothing_to_load_from_the_internet(tmp_path):
    built = build(tmp_path)
    assert built.returncode == 0, built.stdout + built.stderr
    assert (tmp_path / "site/reference/python/solver.html").exists()
    for page in (tmp_path / "site").rglob("*.html"):
        assert not re.findall(r'<(?!a\b)\w+[^>]* (?:src|href)="(?:https?:)?//[^"]*', read(page))


@pytest.mark.slow
@pytest.mark.parametrize("target", ["no-such-page.md", "getting-started.md#no-such-heading"])
def test_a_broken_link_fails_the_build(tmp_path, target):
    built = build(tmp_path, f"\n[Broken]({target})\n")
    assert built.returncode != 0
    assert "does not exist" in built.stderr
