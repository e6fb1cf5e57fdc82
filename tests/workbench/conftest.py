import pytest

from weibull_lab.lessons import workbench
from weibull_lab.workbench.data_form import DataForm


@pytest.fixture
def bench(tmp_path, monkeypatch):
    """It starts on Paste, which spares each test the analysis of the first example."""
    build = DataForm.__init__

    def empty(form):
        build(form)
        form.kind.value = "paste"

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(DataForm, "__init__", empty)
    return workbench().live
