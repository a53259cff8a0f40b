"""What people are shown of the weather criterion, the ship types and the second generation criteria."""

import numpy as np
import pytest

from calc_engine.calculate.second_generation import calculate_second_generation
from stability_site.reporting.blocks import Chart, Facts, Table, walk
from stability_site.reporting.pdf import report_pdf
from stability_site.reporting.presenters.condition import condition_blocks
from stability_site.reporting.presenters.intact import detail_blocks
from stability_site.reporting.presenters.second_generation import second_generation_blocks
from stability_site.reporting.web import render
from tests.support.box_section import side
from tests.support.pdf import text_of
from tests.support.ships import barge, calculated, tank
from tests.support.vessels import case_vessel

FERRY = {"type": "passenger", "passengers": 400, "service_speed": 20, "intact": {"crowding": {"distance": 4}}}


def found(blocks, kind):
    return [block for block in walk(blocks) if isinstance(block, kind)]


@pytest.mark.parametrize("tcg", [0, 0.1, -0.1])
@pytest.mark.parametrize("brief", [False, True])
def test_the_shaded_areas_are_a_and_b(tcg, brief):
    result = calculated(tcg=tcg, windage=side())
    (chart,) = found(condition_blocks(result, brief=True) if brief else detail_blocks(result), Chart)
    shaded = [np.trapezoid(np.subtract(area.upper, area.lower), np.radians(area.x)) for area in chart.areas]
    rolling = result.details.weather.rolling
    assert shaded == pytest.approx([-rolling.area_a, rolling.area_b], rel=2e-3)


def test_a_conditions_page_has_the_working():
    blocks = condition_blocks(calculated(windage=side(), **FERRY))
    assert {"weather", "crowding", "turning"} <= {chart.id for chart in found(blocks, Chart)}
    facts = [(fact.label, fact.value) for block in found(blocks, Facts) for fact in block.items]
    assert ("Heeling moment", 120) in facts
    assert ("Factor X1", 0.9) in facts


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"kg": 5.05}, "GM is not positive"),
        ({"kg": 8, **FERRY}, "never reaches"),
        ({"type": "container", "length": 120}, "Form factor"),
        ({"type": "oil_tanker", "spaces": [tank("Ballast", [25, 35], [-4, 4], [0, 2])]}, "adds 426.7 t·m"),
    ],
)
def test_unusual_conditions_say_why(keys, words):
    assert words in render(detail_blocks(calculated(windage=side(), **keys)))


def test_second_generation_in_print():
    places = {"places": [{"name": "Bridge <b>", "x": 10, "z": 16}]}
    ship = barge(kg=3.5, length=91.1, summer_draught=4, service_speed=22, windage=side(), second_generation=places)
    blocks = second_generation_blocks(calculate_second_generation(ship), brief=True)
    assert len(found(blocks, Chart)) == 6
    text = text_of(report_pdf(blocks, title="Test"))
    for words in ("17.4", "Vulnerable", "Bridge <b>", "official"):
        assert words in text


def test_second_generation_says_what_is_missing_and_keeps_its_tables_apart():
    blocks = second_generation_blocks(calculate_second_generation(barge(conditions=[{"name": "A"}, {"name": "B"}])))
    assert "Enter the service speed" in render(blocks)
    ids = [block.id for block in found(blocks, Table | Chart)]
    assert len(ids) == len(set(ids))


def test_second_generation_over_rest(user, api, run_jobs):
    route = f"/api/v1/vessels/{case_vessel(user, 'weather').pk}/studies/second-generation/"
    assert api.post(route, {"edition": "draft_2013"}).status_code == 202
    run_jobs()
    modes = api.get(route, {"edition": "draft_2013"}).json()["result"]["conditions"][0]["modes"]
    assert [mode["status"] for mode in modes] == ["not_vulnerable", *["not_evaluated"] * 3]
