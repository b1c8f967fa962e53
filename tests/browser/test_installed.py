"""What a user gets from a wheel or a git URL, with no checkout in sight."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.server import serving

ROOT = Path(__file__).parents[2]


def python(*arguments):
    subprocess.run([sys.executable, "-m", *map(str, arguments)], check=True, capture_output=True)


def from_wheel(folder):
    python("build", "--no-isolation", "--outdir", folder / "dist", ROOT)  # by way of the sdist
    return next((folder / "dist").glob("*.whl"))


def from_git(_):
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("package", [from_wheel, from_git])
def test_it_serves_from_any_folder(package, open_tab, tmp_path):
    site = tmp_path / "site"
    python("pip", "install", "--no-deps", "--no-build-isolation", "-t", site, package(tmp_path))
    landed = {path.name for path in site.iterdir() if path.suffix != ".dist-info"}
    assert landed == {"bin", "solver"}

    environment = os.environ | {"PYTHONPATH": str(site)}
    environment.pop("NUMBA_CACHE_DIR", None)
    with serving([site / "bin" / "antplan"], cwd=tmp_path, env=environment) as (url, _):
        tab = open_tab(url)
        tab.says("Compiling the solver")
        expect(tab.button("Start")).to_have_css("background-color", "rgb(26, 111, 184)")
        tab.sample("6 jobs")
        tab.press("Step")
        expect(tab.status).to_contain_text("Paused: iteration 1 of", timeout=150_000)
        expect(tab.metric("Best cost")).to_have_text("46")
    assert list((site / "solver" / "search" / "__pycache__").glob("kernels-*/ready-*"))
