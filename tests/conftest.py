import gc
import os
import tempfile

import pytest

from tests.paths import ROOT

BENCHMARKS = ROOT.parent / "shared" / "benchmarks"


def pytest_configure(config):
    """Before any test is imported, so that none, nor a process of one, sees the real store."""
    folder = tempfile.TemporaryDirectory(prefix="antplan-tests-", ignore_cleanup_errors=True)
    os.environ["ANTPLAN_DATA_DIR"] = folder.name
    config.add_cleanup(folder.cleanup)


def pytest_collection_finish():
    gc.freeze()  # or each collection would go through all the libraries again


@pytest.fixture(scope="session")
def benchmarks():
    """The public instances, which are other people's and so are not in this repository."""
    if not BENCHMARKS.is_dir():
        pytest.skip("the public benchmark instances are not in ../shared/benchmarks")
    return BENCHMARKS


def pytest_collection_modifyitems(items):
    """A test that draws a whole page takes up to a second, which `make check` has no time for."""
    for item in items:
        if {"page_app", "AppTest"} & vars(item.module).keys():
            item.add_marker(pytest.mark.slow)
