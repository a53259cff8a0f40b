"""Each warning reaches whoever can act on it, and the master is told once what matters."""

import json

import pytest
import yaml
from django.urls import reverse

from calc_engine.calculate.booklet import calculate_booklet
from calc_engine.ship import build_ship
from stability_site.booklets.handlers import _check_before_issue
from stability_site.cli import main
from stability_site.reporting import text
from stability_site.reporting.booklet.chapters import chapter_blocks
from tests.support.booklets import COASTER, box, condition, snapshot, stored

ADVICE, FRACTION, DENSITY = "make a space of each", "looks like a fraction", "unlikely for ballast"
PAIR = {
    "name": "DB",
    "boxes": box((20, 30), (2, 5)) + box((20, 30), (-5, -2)),
    "tank": {"content": "ballast", "density": 0.1},
}
DOUBTFUL = {
    "spaces": [PAIR],
    "water_density": 1.25,
    "openings": [],
    "intact": {"wind_pressure": 300},
    "criteria": ["is2008_general", "is2008_weather"],
    "conditions": [condition("full", "departure", 1200, DB=0.5), condition("full", "arrival", 500)],
    "tables": COASTER["tables"] | {"limit_draughts": [2], "draughts": [1.5, 3], "sounding_step": 0.5},
}


def test_the_booklet_keeps_what_a_master_must_know_and_the_check_before_issue_has_the_advice():
    ship = build_ship(snapshot(**DOUBTFUL))
    results = calculate_booklet(ship)
    printed = " ".join(text.render(chapter_blocks(ship, results)).split())
    for advice in (ADVICE, "flag's consent", "model tests instead"):
        assert advice not in printed
    for once in ("fill and flood as one: DB", "set to 300 Pa", "so the curve is not limited", FRACTION, "Overloaded:"):
        assert printed.count(once) == 1, once
    found, _ = _check_before_issue(ship, results)
    for check, words in (("geometry", ADVICE), ("inputs", FRACTION), ("inputs", DENSITY), ("advice", "flag's consent")):
        assert [finding["check"] for finding in found if words in finding["message"]] == [check]


def test_calc_says_each_once_and_its_json_keeps_them_under_warnings(tmp_path, capsys):
    file = tmp_path / "ship.yaml"
    file.write_text(yaml.safe_dump(COASTER | DOUBTFUL))
    assert main(["calc", str(file)]) == 0
    printed = " ".join(capsys.readouterr().out.split())
    assert [printed.count(words) for words in (ADVICE, DENSITY, FRACTION)] == [1, 1, 1]
    assert main(["calc", str(file), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert all(words in " ".join(result["warnings"]) for words in (ADVICE, DENSITY))
    assert all(words in " ".join(result["conditions"][0]["warnings"]) for words in (ADVICE, DENSITY, FRACTION))


@pytest.fixture
def vessel(user):
    return stored(user, **DOUBTFUL)


def test_advice_on_a_space_is_on_its_page_in_the_list_and_over_rest(vessel, signed_in, api):
    for page in (
        reverse("vessels:space", args=[vessel.pk, vessel.spaces.get().pk]),
        reverse("vessels:spaces", args=[vessel.pk]),
    ):
        assert [signed_in.get(page).text.count(words) for words in (ADVICE, DENSITY)] == [1, 1]
    page = signed_in.get(vessel.get_absolute_url()).text
    assert ADVICE not in page and "advice on 1 space" in page and "density of 1.25" in page
    overview = api.get(reverse("api-vessel-overview", args=[vessel.pk])).json()
    for warnings in (overview["warnings"], overview["spaces"][0]["warnings"]):
        assert ADVICE in " ".join(warnings) and DENSITY in " ".join(warnings)
    doubted = [
        step["title"] for step in overview["steps"] if step["state"] == "attention" and "in doubt" in step["detail"]
    ]
    assert doubted == ["Particulars", "Spaces and tanks"]


def test_the_editor_puts_a_doubt_beside_the_verdict(vessel, signed_in):
    cells = {"name": "Trial", "tanks": {}, "items": [{"name": "Cargo", "mass": "300", "lcg": "25", "vcg": "-2"}]}
    panels = signed_in.post(reverse("conditions:live", args=[vessel.pk]), {"cells": json.dumps(cells)}).json()["panels"]
    assert "2.00 m under the keel" in panels["summary"]
    assert ADVICE in panels["details"]
