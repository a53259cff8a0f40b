"""The code of docs/python.md and docs/architecture.md runs as it is written."""

import inspect
import pickle
import re
import sys
from importlib import import_module
from pathlib import Path
from types import ModuleType

import numpy as np
import pytest

from stability_site import scripting
from stability_site.jobs.models import Job
from stability_site.studies import services
from stability_site.studies.study import STUDIES
from tests.support.booklets import snapshot, stored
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


def test_numpy_values_are_read_and_a_missing_number_is_refused():
    coaster, name = snapshot(), "Ballast, arrival"
    edited = scripting.with_condition(coaster, name, tanks={"DB": np.arange(0, 100, 10)[3]})
    assert edited.vessel.condition(name).tanks["DB"].percent == 30
    assert scripting.with_condition(coaster, name, tanks={"DB": None}).vessel.condition(name).tanks["DB"].percent == 0
    assert scripting.changed(coaster, tables={"draughts": np.linspace(1, 3, 3)}).vessel.tables.draughts == (1, 2, 3)
    with pytest.raises(scripting.InputError, match="summer_draught: must be a finite number"):
        scripting.changed(coaster, summer_draught=np.nan)
    with pytest.raises(scripting.InputError, match="density: must be a finite number"):
        scripting.with_condition(coaster, name, tanks={"DB": {"percent": 50, "density": float("nan")}})


@pytest.mark.parametrize("heels", [range(0, 30, 10), np.arange(0, 30, 10)])
def test_calculate_vessel_serves_as_a_plain_function(heels):
    calculate = pickle.loads(pickle.dumps(scripting.calculate_vessel))
    result = calculate(scripting.build_ship(snapshot()), heels)
    assert [point.heel for point in result.conditions[0].gz] == [0, 10, 20]
    assert inspect.signature(calculate).return_annotation is scripting.VesselResult
