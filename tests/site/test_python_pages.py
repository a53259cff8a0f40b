"""The code of docs/python.md and docs/architecture.md runs as it is written."""

import re
import sys
from importlib import import_module
from pathlib import Path
from types import ModuleType

import pytest

from stability_site import scripting
from stability_site.jobs.models import Job
from stability_site.studies import services
from stability_site.studies.study import STUDIES
from tests.support.booklets import stored
from tests.support.pdf import page_texts
from tests.support.studies import current_result, reload_routes

DOCS = Path(__file__).parents[2] / "docs"
PAGE = (DOCS / "python.md").read_text()


def examples(page):
    return re.findall(r"```python\n(.*?)```", page, re.DOTALL)


def test_the_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec("\n".join(examples(PAGE)), {})
    assert "Revision B" in page_texts(Path("booklet.pdf").read_bytes())[1]
    assert "Catch on deck" in page_texts(Path("deck load.pdf").read_bytes())[0]


def test_every_public_name_is_described_and_can_be_imported():
    assert [name for name in scripting.__all__ if not re.search(rf"\b{name}\b", PAGE)] == []
    rows = re.findall(r"^\| `([\w.]+)` \| (.*) \|$", PAGE.partition("## Other names")[2], re.MULTILINE)
    assert len(rows) == 9
    for module, names in rows:
        assert all(hasattr(import_module(module), name) for name in re.findall(r"`(\w+)`", names)), module


@pytest.fixture
def added_study(monkeypatch):
    calculation, registration = examples((DOCS / "architecture.md").read_text())
    module = ModuleType("calc_engine.calculate.immersion")
    monkeypatch.setitem(sys.modules, module.__name__, module)
    exec(calculation, vars(module))
    exec(registration, {})
    reload_routes()
    yield module
    del STUDIES["immersion"]
    reload_routes()


def test_a_divided_calculation_is_one_module_and_one_registration(added_study, user, run_jobs, signed_in):
    vessel = stored(user)
    services.start(vessel, user, STUDIES["immersion"])
    run_jobs()
    assert Job.objects.get().round == 1
    result = current_result(vessel, "immersion")
    assert result.displacements == pytest.approx([50 * 10 * 1.025 * draught for draught in result.draughts])
    assert result == added_study.calculate_immersion(services.asked_for(vessel, STUDIES["immersion"], {}).view.ship)
    assert "1025.00" in signed_in.get(STUDIES["immersion"].url(vessel.pk)).text
