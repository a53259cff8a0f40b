import csv
import io
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from drf_spectacular.generators import SchemaGenerator

import calc_engine
from calc_engine import keys
from stability_site.jobs import runner
from stability_site.jobs.models import Job
from stability_site.studies import inputs, services, workers
from stability_site.studies.models import Calculation, FrozenInputs, StoredPiece
from stability_site.studies.study import STUDIES
from stability_site.vessels import services as vessels
from stability_site.vessels.storage.snapshots import snapshot_of
from tests.support.pdf import page_texts
from tests.support.studies import MASSES, current_result, reload_routes
from tests.support.vessels import case_vessel, member


@pytest.fixture(scope="module", autouse=True)
def masses_study():
    STUDIES["masses"] = MASSES
    reload_routes()
    yield
    del STUDIES["masses"]
    reload_routes()


@pytest.fixture
def vessel(user):
    return case_vessel(user)


@pytest.fixture
def page(vessel):
    return MASSES.url(vessel.pk)


@pytest.fixture
def route(vessel):
    return f"/api/v1/vessels/{vessel.pk}/studies/masses/"


@pytest.fixture
def calculated(vessel, user, run_jobs):
    services.start(vessel, user, MASSES)
    run_jobs()


def fixed_masses(vessel):
    inputs = snapshot_of(vessel).vessel
    return {c.name: inputs.lightship.mass + sum(item.mass for item in c.items) for c in inputs.conditions}


def set_lightship(vessel, user, mass):
    vessels.save_section(vessel, user, "lightship", dict(snapshot_of(vessel).vessel.lightship) | {"mass": mass})


def test_page_calculates_follows_and_shows(signed_in, page, run_jobs):
    assert "Not calculated yet" in signed_in.get(page).text
    signed_in.post(page)
    signed_in.post(page)
    assert Job.objects.count() == 1
    assert "Cancel" in signed_in.get(page).text
    run_jobs()
    text = signed_in.get(page).text
    assert 'data-result="current"' in text
    assert "Every mass is in order" in text


def test_two_rounds_of_parts_are_merged_in_order(api, route, vessel, run_jobs):
    assert api.get(route).json()["result"] is None
    answer = api.post(route, {"factors": [1.5, 0.5]})
    assert answer.status_code == 202
    run_jobs()
    stored = api.get(api.get(answer["Location"]).json()["result"]["url"]).json()
    doubled = {name: 2 * mass for name, mass in fixed_masses(vessel).items()}
    assert list(stored["result"]["by_condition"].items()) == list(doubled.items())
    assert stored["result"]["total"] == pytest.approx(sum(doubled.values()))
    assert (stored["current"], stored["verdict"]) == (True, "pass")
    assert api.get(route).json()["result"] is None, "other options have a result of their own"


def test_stale_result_is_drawn_from_its_own_inputs_and_is_never_a_pass(
    calculated, signed_in, api, page, route, vessel, user, run_jobs
):
    before = snapshot_of(vessel).vessel.lightship.mass
    set_lightship(vessel, user, before - 123)
    text = signed_in.get(page).text
    assert 'data-result="stale"' in text
    assert "Every mass is in order" not in text
    assert "Pass" not in text.partition("<main")[2]
    assert "shade-warning" in text
    shown = services.asked_for(vessel, MASSES, {})
    assert shown.view.ship.vessel.lightship.mass == before
    stored = api.get(route).json()
    assert (stored["current"], stored["verdict"]) == (False, None)
    assert current_result(vessel, "masses") is None

    table = api.get(f"{route}tables.csv?table=masses")
    assert "OUT OF DATE" in table["Content-Disposition"]
    assert "Pass" not in table.text
    assert "Out of date" in table.text
    job = api.post(f"{route}pdf/")
    run_jobs()
    printed = page_texts(api.get(f"{job['Location']}file/").content)[0]
    assert "Out of date" in printed
    assert "Pass" not in printed

    set_lightship(vessel, user, before)
    assert api.get(route).json()["current"]


def test_a_new_engine_makes_results_stale(calculated, vessel, monkeypatch):
    assert current_result(vessel, "masses").by_condition == fixed_masses(vessel)
    monkeypatch.setattr(calc_engine, "__version__", "99.0")
    assert current_result(vessel, "masses") is None


def test_a_change_to_the_engines_code_makes_results_stale(calculated, vessel, tmp_path, monkeypatch):
    shutil.copytree(Path(calc_engine.__file__).parent, tmp_path / "engine", ignore=shutil.ignore_patterns("*.nb?"))
    monkeypatch.setattr(keys, "_SOURCE", keys.source_digest(tmp_path / "engine"))
    assert current_result(vessel, "masses"), "the same code in another place"
    rule = tmp_path / "engine/rules/intact/is2008_general.py"
    rule.write_text(rule.read_text().replace("0.055", "0.056"))
    monkeypatch.setattr(keys, "_SOURCE", keys.source_digest(tmp_path / "engine"))
    assert current_result(vessel, "masses") is None


def test_only_what_a_result_read_outdates_it(calculated, vessel, user):
    vessels.add_part(vessel, user, "openings", {"name": "Door", "at": [5, 1, 20], "kind": "unprotected"})
    assert current_result(vessel, "masses")
    set_lightship(vessel, user, 880)  # which only the pieces read, each in a job of its own
    assert current_result(vessel, "masses") is None


def test_a_run_is_joined_only_for_the_very_same_inputs(calculated, vessel, user):
    set_lightship(vessel, user, 880)
    first = services.start(vessel, user, MASSES)
    vessels.add_part(vessel, user, "openings", {"name": "Door", "at": [5, 1, 20], "kind": "unprotected"})
    assert services.start(vessel, user, MASSES) != first, "this time it might read what it did not read last time"


def test_answers_are_reused_while_they_hold_and_may_be_lost(calculated, vessel, user, run_jobs):
    def rounds():
        job = services.start(vessel, user, MASSES)
        run_jobs()
        job.refresh_from_db()
        assert current_result(vessel, "masses").by_condition == fixed_masses(vessel)
        return job.round

    assert rounds() == 0
    set_lightship(vessel, user, 880)
    assert rounds() == 1
    set_lightship(vessel, user, 870)
    runner.run(services.start(vessel, user, MASSES).pk)
    StoredPiece.objects.all().delete()
    assert rounds() == 2


def test_the_answers_that_are_kept_are_bounded(vessel, user, run_jobs, monkeypatch):
    monkeypatch.setattr(workers, "MOST_KEPT", 8)
    for mass in (860, 870, 880):
        set_lightship(vessel, user, mass)
        services.start(vessel, user, MASSES)
        run_jobs()
    assert StoredPiece.objects.count() == 8
    services.start(vessel, user, MASSES)
    run_jobs()
    assert Job.objects.first().round == 0, "the latest are the ones that stay"


def test_a_job_is_not_answered_by_another_engine(vessel, user, run_jobs, monkeypatch):
    job = services.start(vessel, user, MASSES)
    runner.run(job.pk)
    monkeypatch.setattr(keys, "_SOURCE", "0" * 64)
    run_jobs()
    job.refresh_from_db()
    assert job.state == "failed" and "+000000000000" in job.message


def test_an_edit_during_a_run_leaves_the_result_stale(vessel, user, run_jobs):
    before = fixed_masses(vessel)
    services.start(vessel, user, MASSES)
    set_lightship(vessel, user, 880)
    run_jobs()
    shown = services.asked_for(vessel, MASSES, {})
    assert (shown.current, shown.result.by_condition) == (False, before)


def test_superseded_runs_results_and_inputs_are_dropped(calculated, vessel, user, run_jobs, monkeypatch):
    monkeypatch.setattr(inputs, "GRACE", -inputs.GRACE)
    set_lightship(vessel, user, 880)
    overtaken = services.start(vessel, user, MASSES)
    set_lightship(vessel, user, 870)
    services.start(vessel, user, MASSES)
    run_jobs()
    overtaken.refresh_from_db()
    assert overtaken.state == "cancelled"
    assert (Calculation.objects.count(), FrozenInputs.objects.count()) == (1, 1)
    assert current_result(vessel, "masses").by_condition == fixed_masses(vessel)
    vessels.delete_vessel(vessel, user)
    assert not FrozenInputs.objects.exists()


def test_details_and_tables(calculated, signed_in, api, page, route, vessel):
    masses = fixed_masses(vessel)
    name = list(masses)[1]
    share = masses[name] / sum(masses.values())
    assert api.get(f"{route}details/share/", {"condition": name}).json()["result"]["share"] == pytest.approx(share)
    assert f"{page}details/share/?condition=" in signed_in.get(page).text
    assert f"{share:.4f}" in signed_in.get(f"{page}details/share/", {"condition": name}).text
    assert "there is none named" in signed_in.get(f"{page}details/share/", {"condition": "Nowhere"}).text.lower()
    assert (
        f"{share:.4f}"
        in signed_in.get(f"{page}tables.csv", {"detail": "share", "condition": name, "table": "share"}).text
    )

    listed, _ = api.get(f"{route}tables/").json()["results"]
    rows = list(csv.reader(io.StringIO(api.get(listed["csv_url"]).content.decode("utf-8-sig"))))
    assert {row[0]: float(row[1]) for row in rows[1:]} == pytest.approx(masses)
    assert signed_in.get(f"{page}tables.xlsx").content.startswith(b"PK")
    assert api.get(f"{route}tables.csv?table=other").status_code == 404


def test_bad_options_are_named(api, signed_in, route, page):
    assert api.post(route, {"factor": [1]}).json()["problems"][0]["field"] == "factor"
    assert api.post(route, [1]).status_code == 400
    assert "is not a number" in signed_in.get(page, {"factors": "1, x"}).text
    assert not Job.objects.exists()


def test_quick_study_starts_itself_but_not_again_after_failing(signed_in, page, run_jobs, monkeypatch):
    monkeypatch.setitem(STUDIES, "masses", replace(MASSES, quick=True))
    page += "?factors=-1"
    assert 'hx-trigger="load"' in signed_in.get(page).text
    signed_in.post(page)
    run_jobs()
    text = signed_in.get(page).text
    assert "is too steep" in text
    assert 'hx-trigger="load"' not in text


def test_what_is_missing_is_said(signed_in, api, page, route, vessel, user):
    vessels.save_section(vessel, user, "lightship", None)
    assert "no lightship yet" in signed_in.get(page).text
    assert "no lightship yet" in api.post(route).json()["message"]


def test_roles(vessel, page, route, make_user, client_for, api_for, signed_in):
    checker = member(make_user, vessel, "checker")
    assert api_for(checker).post(route).status_code == 202
    assert client_for(checker).post(f"{page}actions/leave/").status_code == 403
    assert signed_in.get(f"{page}actions/leave/").status_code == 405
    assert signed_in.post(f"{page}actions/leave/").status_code == 302
    assert api_for(member(make_user, vessel, "reviewer")).get(route).status_code == 404


def test_openapi_gives_options_and_result():
    # The site's own document is made once in a process, perhaps before this study was registered.
    document = SchemaGenerator().get_schema(request=None, public=True)
    operation = document["paths"]["/api/v1/vessels/{vessel_id}/studies/masses/"]["get"]
    assert "factors" in [parameter["name"] for parameter in operation["parameters"]]
    assert "by_condition" in document["components"]["schemas"]["MassesResult"]["properties"]
