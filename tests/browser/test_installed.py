"""What a user gets from a wheel or a git URL, with no checkout in sight."""

import os
import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from solver.search import compiling
from solver.search.kernels import jit
from tests.paths import ROOT
from tests.server import serving

THEME_BLUE = "rgb(26, 111, 184)"


def run(*command):
    return subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True).stdout


def install(package, site):
    alone = ("--no-deps", "--no-build-isolation", "--no-index", "--no-compile")
    run(sys.executable, "-m", "pip", "install", *alone, "-t", site, package)
    landed = {path.name for path in site.iterdir() if path.suffix != ".dist-info"}
    assert landed == {"bin", "solver"}


def lend_machine_code(site):
    """Without the mark that it is there: the server goes through its compile, which is quick."""
    compiling.ensure_ready()
    compiling.warm_up_simple()
    cache = site.joinpath("solver/search/kernels/__pycache__", *jit.CACHE.parts[-2:])
    shutil.copytree(jit.CACHE, cache, ignore=shutil.ignore_patterns("ready-*", "*.tmp.*"))
    return cache


def test_a_deep_link_to_a_wheels_first_server_gets_the_whole_dashboard(open_tab, tmp_path):
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path)  # through the sdist
    install(next(tmp_path.glob("*.whl")), site := tmp_path / "site")
    cache = lend_machine_code(site)
    environment = os.environ | {"PYTHONPATH": str(site)}
    environment.pop("NUMBA_CACHE_DIR", None)
    lent = set(cache.rglob("*.nbc"))
    with serving([site / "bin" / "antplan"], cwd=tmp_path, env=environment) as (url, _):
        tab = open_tab(f"{url}/solve?sample=six_jobs&preset=paper&seed=1").ready()
        expect(tab.page.get_by_text("Page not found")).to_have_count(0)
        expect(tab.page.get_by_test_id("stSidebarNav")).to_have_count(0)
        expect(tab.button("Start")).to_have_css("background-color", THEME_BLUE)
        tab.step(to=1)
        expect(tab.metric("Best cost")).to_have_text("46")
        tab.page.close()  # An open page would log errors once the server has stopped.
    assert list(cache.glob("ready-*"))
    assert set(cache.rglob("*.nbc")) == lent, "machine code must survive a move"


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout")
def test_a_git_url_brings_every_file_of_the_library_and_the_dashboard(tmp_path):
    install(f"git+{ROOT.as_uri()}", tmp_path)
    folders = ("solver", "app.py", "pages", "sample_instances", ".streamlit")
    names = run("git", "ls-tree", "-r", "--name-only", "HEAD", *folders).splitlines()
    assert ".streamlit/config.toml" in names
    for name in names:
        assert (
            tmp_path / ("" if name.startswith("solver/") else "solver/dashboard") / name
        ).exists()
