"""Stored results and REST. Expected values are closed forms for the 60 x 12 m box barge."""

import io

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse

from calc_engine.calculate import calculate_condition
from calc_engine.calculate import condition as calculation
from calc_engine.ship import build_ship
from stability_site.conditions import services
from stability_site.jobs.models import Job
from stability_site.vessels import navigation
from stability_site.vessels import services as vessels
from stability_site.vessels.editing.changes import version_of
from stability_site.vessels.models import Vessel
from stability_site.vessels.storage.snapshots import snapshot_of
from tests.support.conditions import barge_draught, barge_gm, cargo_condition
from tests.support.pdf import text_of
from tests.support.vessels import case_vessel, member


@pytest.fixture
def vessel(user):
    return case_vessel(user)


@pytest.fixture
def route(vessel):
    return f"/api/v1/vessels/{vessel.pk}/conditions/"


@pytest.fixture
def calculated(vessel, user, run_jobs):
    services.refresh(vessel, user)
    run_jobs()


def url(name, vessel, *args):
    return reverse(f"conditions:{name}", args=[vessel.pk, *args])


def change(vessel, user, name, **keys):
    row = vessel.conditions.get(name=name)
    vessels.save_part(row, user, dict(vessels.part_of(row)) | keys, version=None)
    return row


def overview_line(vessel):
    return next(step for step in navigation.steps(vessel, snapshot_of(vessel)) if step.title == "Loading conditions")


def test_a_submitted_condition_gives_results_and_a_pdf(api, route, vessel, run_jobs):
    accepted = api.post(f"{route}calculate/?pdf=true&heels=-10,0,10", cargo_condition(1200, name="<b>Trial</b>"))
    assert (accepted.status_code, accepted.json()["state"]) == (202, "queued")
    run_jobs()
    job = api.get(accepted["Location"]).json()
    result = api.get(job["result_url"]).json()
    assert result["draught_aft"] == pytest.approx(barge_draught(1200))
    assert result["gm_fluid"] == pytest.approx(barge_gm(1200))
    assert [point["heel"] for point in result["gz"]] == [-10, 0, 10]
    assert result["inputs_digest"] == snapshot_of(vessel).digest
    text = text_of(api.get(job["file_url"]).content)
    assert "<b>Trial</b>" in text
    assert f"{barge_gm(1200):.3f}" in text
    assert vessel.conditions.count() == 5


def test_a_job_uses_the_vessel_as_she_was_when_it_was_accepted(api, route, vessel, user, run_jobs):
    accepted = api.post(f"{route}{vessel.conditions.get(name='Dry').pk}/calculate/")
    vessels.save_section(vessel, user, "lightship", {"mass": 500, "lcg": 30, "vcg": 3})
    run_jobs()
    assert api.get(accepted["Location"]).json()["result"]["displacement"] == 2500


@pytest.mark.parametrize(
    ("body", "field", "words"),
    [
        ({"name": "A", "tanks": {"Center": 5}}, "tanks", "did you mean 'Centre'"),
        ({"name": "A", "tanks": {"Centre": {"mass": 400}}}, "tanks.Centre", "overfilled"),
        ({"name": "A", "item": []}, "item", "did you mean 'items'"),
        (cargo_condition(9000), "", "too heavy to float"),
        ([], "", "set of keys"),
    ],
)
def test_a_bad_condition_is_refused_before_any_job(api, route, body, field, words):
    answer = api.post(f"{route}calculate/", body)
    (problem,) = answer.json()["problems"]
    assert (answer.status_code, problem["field"]) == (400, field)
    assert words in problem["message"]
    assert not Job.objects.exists()


def test_a_repeated_key_gives_the_same_job(api, route):
    first, again, other = (
        api.post(f"{route}calculate/", cargo_condition(mass), HTTP_IDEMPOTENCY_KEY="one") for mass in (10, 10, 11)
    )
    assert first.json()["id"] == again.json()["id"]
    assert (other.status_code, Job.objects.count()) == (409, 1)


def current_results(vessel, snapshot):
    """Those of every condition, or None unless all are current."""
    results = [now.current and now.result() for now in services.stored_conditions(vessel, snapshot, with_data=True)]
    return results if all(results) else None


def test_a_batch_is_shared_out_and_keeps_its_order(api, route, run_jobs, monkeypatch):
    monkeypatch.setattr(calculation, "CONDITIONS_A_PART", 2)
    masses = [1500, 100, 900, 400, 1100]
    accepted = api.post(f"{route}calculate-batch/", {"conditions": [cargo_condition(mass) for mass in masses]})
    run_jobs()
    results = api.get(accepted["Location"]).json()["result"]["conditions"]
    assert [result["gm_fluid"] for result in results] == pytest.approx([barge_gm(mass) for mass in masses])
    assert Job.objects.get().round == 1

    refused = api.post(f"{route}calculate-batch/", {"conditions": [cargo_condition(1), cargo_condition(-1)]})
    assert refused.json()["problems"][0]["field"] == "conditions[2].items[Cargo].mass"
    assert api.post(f"{route}calculate-batch/", {"conditions": []}).status_code == 400


def test_stored_results_are_the_engines_own(vessel, user, run_jobs, monkeypatch):
    monkeypatch.setattr(calculation, "CONDITIONS_A_PART", 2)
    snapshot = snapshot_of(vessel)
    assert current_results(vessel, snapshot) is None
    assert services.refresh(vessel, user) == services.refresh(vessel, user)
    run_jobs()
    ship = build_ship(snapshot)
    assert current_results(vessel, snapshot) == [calculate_condition(ship, c) for c in ship.vessel.conditions]


def test_an_edit_outdates_only_what_it_touches(calculated, api, route, vessel, user, run_jobs):
    assert "not calculated" not in overview_line(vessel).detail
    row = change(vessel, user, "Dry", items=cargo_condition(700)["items"])
    listed = api.get(f"{route}results/").json()["results"]
    assert [entry["current"] for entry in listed] == [False, True, True, True, True]
    assert listed[0]["verdict"] is None
    assert "1 of 5 not calculated" in overview_line(vessel).detail
    assert "OUT OF DATE" in api.get(f"{route}{row.pk}/tables.csv?table=criteria")["Content-Disposition"]

    job = api.post(f"{route}results/")
    run_jobs()
    assert api.get(job["Location"]).json()["result"] == {"calculated": 1}
    stored = api.get(f"{route}{row.pk}/result/").json()
    assert stored["current"]
    assert stored["result"]["gm_fluid"] == stored["summary"]["gm_fluid"] == pytest.approx(barge_gm(700))

    vessels.add_part(vessel, user, "openings", {"name": "Door", "at": [5, 6, 4], "kind": "unprotected"})
    assert not any(entry["current"] for entry in api.get(f"{route}results/").json()["results"])


def test_a_refused_or_deleted_condition_does_not_stop_the_rest(signed_in, vessel, user, run_jobs):
    change(vessel, user, "Dry", items=cargo_condition(4000)["items"])
    vessels.save_section(vessel, user, "lightship", {"mass": 1300, "lcg": 30, "vcg": 3}, accept_faults=True)
    services.refresh(vessel, user)
    vessels.delete_part(vessel.conditions.last(), user)
    run_jobs()
    found = services.stored_conditions(vessel, snapshot_of(vessel))
    assert [now.current for now in found] == [True] * 4
    assert found[0].verdict == "not_evaluated"
    assert "too heavy to float" in signed_in.get(url("list", vessel)).text
    assert "too heavy to float" in signed_in.get(url("results", vessel, found[0].row.pk)).text
    assert current_results(vessel, snapshot_of(vessel)) is None


def test_pages_calculate_by_themselves_and_never_show_a_stale_pass(signed_in, vessel, user, run_jobs):
    dry = vessel.conditions.get(name="Dry")
    assert 'hx-trigger="load"' in signed_in.get(url("list", vessel)).text
    signed_in.post(url("list", vessel))
    run_jobs()
    assert f"{barge_draught(1600):.3f}" in signed_in.get(url("list", vessel)).text
    assert "The intact criteria are met" in signed_in.get(url("results", vessel, dry.pk)).text

    vessels.save_section(vessel, user, "lightship", {"mass": 900, "lcg": 30, "vcg": 9})
    signed_in.post(url("list", vessel))
    for page in (url("list", vessel), url("results", vessel, dry.pk)):
        text = signed_in.get(page).text
        assert "Out of date" in text
        assert "Pass" not in text
        assert "The intact criteria are met" not in text


def test_copy_compare_and_delete(calculated, signed_in, vessel, user, run_jobs):
    dry = vessel.conditions.get(name="Dry")
    signed_in.post(url("copy", vessel, dry.pk))
    copy = change(vessel, user, "Dry (2)", items=cargo_condition(1000)["items"])
    both = f"{url('compare', vessel)}?condition={dry.pk}&condition={copy.pk}"
    assert "Main figures" not in signed_in.get(both).text
    signed_in.post(both)
    run_jobs()
    assert "Weights whose mass differs" in signed_in.get(both).text
    gm = (barge_gm(1600), barge_gm(1000), barge_gm(1000) - barge_gm(1600))
    assert ",".join(f"{value:.3f}" for value in gm) in signed_in.get(f"{both}&download=csv&table=figures").text

    signed_in.post(url("delete", vessel, copy.pk), {"version": version_of(vessels.part_of(dry))})
    assert vessel.conditions.count() == 6, "it was changed since that version"
    signed_in.post(url("delete", vessel, copy.pk), {"version": version_of(vessels.part_of(copy))})
    assert vessel.conditions.count() == 5


def test_a_vessel_without_a_lightship_says_so(signed_in, api, route, vessel, user):
    vessels.save_section(vessel, user, "lightship", None)
    assert "no lightship yet" in signed_in.get(url("list", vessel)).text
    assert "no lightship yet" in api.post(f"{route}calculate/", {"name": "A"}).json()["message"]


def test_a_checker_calculates_but_changes_nothing(vessel, route, make_user, client_for, api_for):
    checker, dry = member(make_user, vessel, "checker"), vessel.conditions.first()
    assert api_for(checker).post(f"{route}calculate/", {"name": "A"}).status_code == 202
    for name, args in (("create", ()), ("copy", [dry.pk]), ("delete", [dry.pk]), ("save", [dry.pk])):
        assert client_for(checker).post(url(name, vessel, *args)).status_code == 403


def test_another_vessels_condition_is_out_of_reach(api, signed_in, route, vessel, make_user):
    theirs = case_vessel(make_user("stranger")).conditions.first().pk
    assert api.get(f"{route}{theirs}/result/").status_code == 404
    assert api.post(f"{route}{theirs}/calculate/").status_code == 404
    assert signed_in.get(url("edit", vessel, theirs)).status_code == 404


def test_examples_are_loaded_once_and_already_calculated(user):
    for _ in range(2):
        call_command("load_examples", user.username, only=["trawler"], stdout=io.StringIO())
    vessel = Vessel.objects.editable_by(user).get()
    snapshot = snapshot_of(vessel)
    ship = build_ship(snapshot)
    results = current_results(vessel, snapshot)
    assert [result.criteria for result in results] == [
        calculate_condition(ship, c).criteria for c in ship.vessel.conditions
    ]
    with pytest.raises(CommandError, match="no one called"):
        call_command("load_examples", "nobody")


def test_an_examples_booklet_and_studies_are_in_the_background_until_asked_for(user, api):
    call_command("load_examples", user.username, only=["general_cargo"], stdout=io.StringIO())
    draft, limits, *_ = Job.objects.filter(queue="background").order_by("created_at")
    assert (draft.kind, limits.title) == ("booklet", "Limiting KG")
    for job, path in ((limits, "studies/limiting-kg"), (draft, "booklets")):
        assert Job.objects.get(pk=job.pk).queue == "background"
        assert api.post(f"/api/v1/vessels/{job.vessel_id}/{path}/", {}).json()["id"] == str(job.pk)
        assert Job.objects.get(pk=job.pk).queue == "long"


def test_standard_conditions_are_added_in_one_step(api, signed_in, route, vessel, user):
    stores = {"name": "Stores", "mass": 50, "lcg": 30, "vcg": 5}
    (row,) = vessels.add_part(vessel, user, "conditions", {"name": "Laden, departure", "items": [stores]})
    assert "Laden, arrival" in signed_in.get(url("standard", vessel, row.pk)).text
    signed_in.post(url("standard", vessel, row.pk))
    assert snapshot_of(vessel).vessel.condition("Laden, arrival").items[0].mass == 5
    (added,) = api.post(f"{route}{row.pk}/standard/", {"stores": []}).json()["conditions"]
    assert snapshot_of(vessel).vessel.condition(added["name"]).items[0].mass == 50
    assert api.post(f"{route}{added['id']}/standard/").status_code == 400
