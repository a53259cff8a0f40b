"""Damage stability through the pages, REST and PDF, on the box tanker of Roh's lecture."""

import csv
import io
import json

import pytest

from calc_engine.calculate import damage as calculation
from stability_site.jobs import runner
from stability_site.jobs import services as jobs
from stability_site.jobs.models import Job
from stability_site.studies import services
from stability_site.studies.kinds import damage
from stability_site.studies.study import STUDIES
from stability_site.vessels import services as vessels
from stability_site.vessels.storage.snapshots import snapshot_of
from tests.support.damage import HIGH_VENTS
from tests.support.pdf import page_texts
from tests.support.studies import current_result
from tests.support.vessels import CASES, case_vessel, member

EXPECTED = {
    case["name"]: case for case in json.loads((CASES / "tanker.expected.json").read_text())["conditions"][0]["damage"]
}
ODD_NAME = "=A&B <b>$x$"


@pytest.fixture
def vessel(user):
    vessel = case_vessel(user, "tanker")
    vessels.merge_parts(vessel, user, "openings", HIGH_VENTS)
    vessels.save_section(vessel, user, "damage", {"intermediate_stages": 1})
    return vessel


@pytest.fixture
def route(vessel):
    return f"/api/v1/vessels/{vessel.pk}/studies/damage/"


@pytest.fixture
def calculate(vessel, user, run_jobs):
    def run(slug="damage"):
        services.start(vessel, user, STUDIES[slug])
        run_jobs()
        return STUDIES[slug].url(vessel.pk)

    return run


def test_a_run_is_split_into_parts_and_merged(api, route, run_jobs, monkeypatch):
    monkeypatch.setattr(calculation, "CASES_IN_A_BATCH", 4)
    monkeypatch.setattr(calculation, "BATCHES_A_PART", 1)
    assert api.post(route).status_code == 202
    runner.run(Job.objects.get().pk)
    assert Job.objects.exclude(parent=None).count() > 2
    run_jobs()
    stored = api.get(route).json()
    cases, (condition,) = stored["result"]["plan"]["rules"][0]["cases"], stored["result"]["rules"][0]["conditions"]
    heels = {case["name"]: outcome["heel"] for case, outcome in zip(cases, condition["outcomes"], strict=True)}
    # Her aftmost 12 m belong to no space.
    assert (stored["verdict"], condition["verdict"], len(heels)) == ("not_evaluated", "pass", 20)
    assert {name: heels[name] for name in EXPECTED} == pytest.approx(
        {n: c["heel"] for n, c in EXPECTED.items()}, abs=2e-3
    )
    assert heels["WBT 1P + WBT 2P"] == -heels["209"]

    detail = api.get(f"{route}details/case/", {"case": "105", "loading": "Loaded"}).json()["result"]
    assert detail["result"]["draught_fwd"] == pytest.approx(EXPECTED["105"]["draught_fwd"], abs=1e-4)
    rows = list(csv.reader(io.StringIO(api.get(f"{route}tables.csv?table=matrix-marpol").text)))
    assert ["209", "51%"] in rows[:4]
    for query, field in (
        ({"case": "Nope"}, "case"),
        ({"loading": "Nope"}, "loading"),
        ({"stage": 2}, "stage"),
        ({"rule": "ibc"}, "rule"),
    ):
        refused = api.get(f"{route}details/case/", {"case": "105", "loading": "Loaded"} | query)
        assert (refused.status_code, refused.json()["problems"][0]["field"]) == (400, field)


def test_a_cancelled_run_leaves_no_result(vessel, user, run_jobs):
    jobs.cancel(services.start(vessel, user, STUDIES["damage"]))
    run_jobs()
    assert current_result(vessel, "damage") is None


def test_lost_ships_and_odd_names_on_pages_and_in_print(
    vessel, user, calculate, signed_in, api, route, run_jobs, monkeypatch
):
    everything = [space.name for space in snapshot_of(vessel).vessel.spaces]
    vessels.save_section(vessel, user, "damage_cases", [{"name": ODD_NAME, "spaces": everything}])
    monkeypatch.setattr(damage, "MOST_CELLS", 1)
    vessels.save_section(vessel, user, "damage_rules", [{"rule": "marpol", "location": "anywhere"}, {"rule": "naval"}])
    page = calculate()
    text = signed_in.get(page).text
    assert "Does not comply" in text and "she sinks" in text and "Enter the wind speed" in text
    assert "<b>$x$" not in text and "the worst 20 of" in text
    assert "COT 3S + WBT 3S" in signed_in.get(f"{page}details/matrix/").text
    cell = signed_in.get(f"{page}details/case/", {"case": ODD_NAME, "loading": "Loaded"}).text
    assert "She sinks" in cell and "Flooded spaces" in cell

    job = api.post(f"{route}pdf/")
    run_jobs()
    printed = " ".join(page_texts(api.get(f"{job['Location']}file/").content))
    for words in (ODD_NAME, "Sinks", "Bottom raking", "belongs to no space"):
        assert words in printed


def test_a_case_is_printed_at_any_stage(calculate, api, route, run_jobs):
    calculate()
    job = api.post(f"{route}pdf/?detail=case&case=209&loading=Loaded&stage=1")
    run_jobs()
    printed = " ".join(page_texts(api.get(f"{job['Location']}file/").content))
    assert "Intermediate stage 1" in printed and "12.1° of heel to starboard" in printed


def test_switching_cases_off_and_on(vessel, calculate, signed_in, client_for, make_user):
    switches = f"{calculate('damage-cases')}actions/switch/"
    assert 'value="WBT 3P"' in signed_in.get(switches).text
    assert 'value="WBT 3P"' not in signed_in.get(switches, {"search": "raking"}).text
    signed_in.post(switches, {"was_on": ["WBT 3P", "209", "101"], "on": ["101"]})
    signed_in.post(switches, {"on": ["WBT 3P"]})
    assert snapshot_of(vessel).vessel.damage.switched_off == ("209",)
    assert "1 of the cases is switched off" in signed_in.get(calculate()).text
    assert "209" not in {entry.case.name for entry in current_result(vessel, "damage").entries()}
    assert client_for(member(make_user, vessel, "checker")).post(switches, {"on": ["209"]}).status_code == 403


def test_a_ship_without_a_rule_is_told_what_to_enter(user, signed_in):
    assert "No deterministic damage rule applies" in signed_in.get(STUDIES["damage"].url(case_vessel(user).pk)).text
