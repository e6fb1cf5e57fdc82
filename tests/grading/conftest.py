import pytest

from weibull_lab.grading import batch
from weibull_lab.grading.scoring.results import Result


@pytest.fixture
def no_kernels(monkeypatch):
    """No notebook is marked or run, so every computed step earns 0."""
    monkeypatch.setattr(batch, "result_of", lambda *arguments: Result())


@pytest.fixture
def course(tmp_path, no_kernels):
    """Where a course is yet to be made."""
    return tmp_path / "course"
