"""The subdivision index as a study: its pages, downloads and REST routes, and the limit that it sets on KG."""

import html
import re

import pytest
from django.urls import reverse

from calc_engine.calculate.limiting_kg import limiting_kg
from calc_engine.calculate.subdivision import calculate_subdivision
from calc_engine.damage.subdivision.plan import subdivision_plan
from calc_engine.damage.subdivision.rounds import Batch, flood_batch
from calc_engine.model import Snapshot
from calc_engine.ship import build_ship
from stability_site.examples import example
from stability_site.studies.study import STUDIES
from stability_site.vessels.services import create_vessel
from stability_site.vessels.storage.snapshots import snapshot_of
from tests.support.forms import fields_of
from tests.support.studies import current_result
from tests.support.subdivision import holds, room, subdivided

LOADED = {"name": "Loaded", "items": [{"name": "Cargo", "mass": 2400, "lcg": 50, "vcg": 6}]}


@pytest.fixture
def ship():
    wings = [room("<b>Wing</b>", (37, 63), (-8, -4)), room("Middle", (37, 63), (-4, 8)), room("Fore", (63, 100))]
    keys = {"draught": 2.5, "summer_draught": 4, "conditions": [{"name": "Light"}, LOADED], "tables": {"trims": [0, 1]}}
    return subdivided([*holds((0, 12, 37)), *wings], {}, **keys)


@pytest.fixture
def vessel(user, ship):
    return create_vessel(user, Snapshot(ship.vessel))


def calculated(client, vessel, run_jobs, slug="subdivision"):
    client.post(STUDIES[slug].url(vessel.pk))
    run_jobs()
    vessel.refresh_from_db()
    return current_result(vessel, slug)


def test_the_ferry_lacks_nothing_and_survives_the_damages_of_regulation_8():
    ship = build_ship(example("ferry"))
    plan = subdivision_plan(ship)
    assert not plan.missing and not plan.port_cases and sum(case.p for case in plan.cases) == pytest.approx(1, abs=1e-9)
    places = [*plan.bow_sets, *plan.side_sets]
    batch = Batch(0, 0, plan.calculations[0].conditions[0], places, [plan.sets[at] for at in places], True, False)
    s = [found.s for found in flood_batch(ship, batch).survivals]
    assert s[0] == 1 and 0.9 < min(s) < 1


def test_pages_and_rest(signed_in, api, vessel, ship, run_jobs):
    result = calculated(signed_in, vessel, run_jobs)
    assert result == calculate_subdivision(ship)
    page = signed_in.get(STUDIES["subdivision"].url(vessel.pk)).content.decode()
    assert f"A = {result.attained_index:.4f}" in page and "port side" in page and "<b>Wing" not in page
    for detail, text in (("zones", "Flooded spaces"), ("flooding", "The factor s")):
        link = html.unescape(re.search(rf'href="([^"]*/{detail}/\?[^"]*)"', page)[1])
        assert text in signed_in.get(link).content.decode()
    route = f"/api/v1/vessels/{vessel.pk}/studies/subdivision/"
    assert api.get(route).json()["result"]["attained_index"] == result.attained_index
    assert api.get(f"{route}details/flooding/?set=0").status_code == 200
    assert api.get(f"{route}details/flooding/?set=999").status_code in (400, 404)
    assert api.get(f"{route}tables.xlsx").status_code == 200


def test_every_flooding_can_be_drawn(signed_in, vessel, run_jobs):
    result = calculated(signed_in, vessel, run_jobs)
    page = reverse("studies:detail", args=[vessel.pk, "subdivision", "flooding"])
    by_cause = {own.cause: place for place, own in enumerate(result.survivals[0])}
    assert len(by_cause) >= 2
    for place in by_cause.values():
        assert f"s = {result.survivals[0][place].s:.3f}" in signed_in.get(page, {"set": place}).content.decode()


def test_the_proposal_is_copied_and_survives_its_form(signed_in, vessel, run_jobs):
    before = calculated(signed_in, vessel, run_jobs)
    form = signed_in.post(reverse("studies:action", args=[vessel.pk, "subdivision", "adopt"]), follow=True)
    assert signed_in.post(form.redirect_chain[-1][0], fields_of(form)).status_code == 302
    after = calculated(signed_in, vessel, run_jobs)
    settings = snapshot_of(vessel).vessel.subdivision
    assert [zone.forward for zone in settings.zones] == [12, 37, 63, 100] and settings.zones[2].barriers == (4,)
    assert (after.attained_index, after.zones) == (before.attained_index, before.zones)


def test_the_limiting_kg_study_joins_it(signed_in, vessel, ship, run_jobs):
    result = calculated(signed_in, vessel, run_jobs, "limiting-kg")
    assert result == limiting_kg(ship)
    assert {point.limits[-1].id for point in result.curves[0].points} == {"solas.subdivision"}
    assert "Subdivision index" in signed_in.get(STUDIES["limiting-kg"].url(vessel.pk)).content.decode()
