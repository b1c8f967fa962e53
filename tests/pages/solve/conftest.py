import pytest


@pytest.fixture(autouse=True)
def short_proofs(monkeypatch):
    """A run that ends would give a whole second to its lower bound."""
    monkeypatch.setattr("solver.runtime.background_run.SLICES_PER_SECOND", 5)
