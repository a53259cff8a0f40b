"""Compliance on the list of conditions, the overview, the editor, REST and page 2 of the booklet."""

import pytest
from django.urls import reverse

from calc_engine.calculate.booklet import calculate_booklet
from calc_engine.model import Snapshot, dump
from stability_site.conditions import services
from stability_site.conditions.editor.grid import cells_of
from stability_site.reporting import text
from stability_site.reporting.booklet.opening_notices import opening_notices
from stability_site.vessels import services as vessels
from tests.support.faults import fault_ship

COARSE = {"draughts": [5], "limit_draughts": [5], "trims": [0], "heels": [30]}


@pytest.fixture
def tanker(user, run_jobs):
    vessel = vessels.create_vessel(
        user, Snapshot(fault_ship("slow_equalising", subdivision={"equalising_time": 0.5}).vessel), check=False
    )
    services.refresh(vessel, user)
    run_jobs()
    return vessel


def test_it_follows_the_damage_study_everywhere(tanker, user, signed_in, api, run_jobs):
    page, route = reverse("conditions:list", args=[tanker.pk]), f"/api/v1/vessels/{tanker.pk}/conditions/"
    pk = tanker.conditions.get().pk

    def shown():
        (listed,) = api.get(f"{route}results/").json()["results"]
        stored = api.get(f"{route}{pk}/result/").json()["result"]
        job = api.post(f"{route}{pk}/calculate/")
        run_jobs()
        submitted = api.get(job["Location"]).json()["result"]
        cells = cells_of(vessels.part_of(tanker.conditions.get())).model_dump_json()
        live = signed_in.post(f"{page}live/", {"cells": cells}).json()
        assert listed["verdict"] == stored["verdict"] == live["verdict"] == "pass"
        assert listed["instruments"] == stored["instruments"] == submitted["instruments"]
        assert listed["compliance"] == stored["compliance"] == submitted["compliance"] == live["compliance"]
        pages = [page, tanker.get_absolute_url(), reverse("conditions:results", args=[tanker.pk, pk])]
        return listed["compliance"], [*(signed_in.get(address).text for address in pages), live["panels"]["summary"]]

    verdict, texts = shown()
    assert verdict == "not_evaluated" and "Calculate damage" in texts[0]
    assert all("Not calculated yet: Damage stability, MARPOL" in t for t in texts[1:])
    signed_in.post(page, {"damage": ""})
    run_jobs()
    verdict, texts = shown()
    assert verdict == "pass" and "Calculate damage" not in texts[0] and "It complies" in texts[1]

    vessels.save_section(tanker, user, "subdivision", {"equalising_time": 8})
    services.refresh(tanker, user)
    run_jobs()
    assert shown()[0] == "not_evaluated", "the pass was for other inputs"
    signed_in.post(page, {"damage": ""})
    run_jobs()
    verdict, texts = shown()
    assert verdict == "fail" and all("Not met: Damage stability, MARPOL" in t for t in texts)


def test_a_submitted_condition_is_flooded_when_asked(tanker, api, run_jobs):
    route, sound = f"/api/v1/vessels/{tanker.pk}/conditions/", dump(fault_ship("slow_equalising").vessel.conditions[0])
    high = sound | {"items": [{"name": "Deck", "mass": 60, "lcg": 50, "vcg": 190}]}

    def damage_of(path, body):
        job = api.post(route + path, body)
        run_jobs()
        result = api.get(job["Location"]).json()["result"]
        each = result.get("conditions", [result])
        return [own["status"] for found in each for own in found["instruments"] if own["id"] == "damage.marpol"]

    assert damage_of("calculate/", high) == ["not_calculated"]
    assert damage_of("calculate/?damage=true", high) == ["not_met"]
    assert damage_of("calculate-batch/?damage=true", {"conditions": [high, sound]}) == ["not_met", "met"]


@pytest.mark.parametrize(
    ("name", "said"),
    [("slow_equalising", "must not put to sea loaded as in: Loaded"), ("low_deck", "Not covered by this program")],
)
def test_page_2_of_the_booklet(name, said):
    ship = fault_ship(name, tables=COARSE | {"draughts": [3], "limit_draughts": [3]})
    page = " ".join(text.render(opening_notices(ship, calculate_booklet(ship))).split())
    assert said in page and "[PASS]" not in page
