"""After an upgrade, the issued booklets are recalculated and those whose verdicts differ are listed."""

import json
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest
from django.db.models import QuerySet
from django.urls import reverse

from calc_engine.rules.intact import assessment
from stability_site.booklets import handlers, rechecking, services
from stability_site.booklets.models import Booklet, FrozenFile, Verification
from stability_site.studies import inputs
from tests.releases import store
from tests.support.booklets import COASTER, Office, stored
from tests.support.furnished import without_printing
from tests.support.server import metacentre
from tests.support.vessels import member

LISTING = "/api/v1/booklets/recheck/"
SMALL = {"conditions": COASTER["conditions"][:1], "tables": COASTER["tables"] | {"limit_draughts": [2]}}


@pytest.fixture
def office(user, make_user, api_for, run_jobs):
    vessel = stored(user, **SMALL)
    people = {"designer": user} | {role: member(make_user, vessel, role) for role in ("checker", "reviewer")}
    office = Office(vessel, people, api_for, run_jobs)
    with without_printing():
        office.address = office.issued(acknowledgement="A trial.")
    office.administrator = make_user("administrator", is_superuser=True)
    return office


def upgrade(monkeypatch):
    """To a version in which every intact criterion fails."""

    def assess(stability, condition):
        found = assessment.assess(stability, condition)
        return replace(found, criteria=[replace(criterion, status="fail") for criterion in found.criteria])

    monkeypatch.setattr("calc_engine.calculate.state.assess", assess)
    for module in (handlers, rechecking, services, inputs):
        monkeypatch.setattr(module, "engine_build", lambda: "2.0.0+corrected")


def test_a_corrected_verdict_reaches_the_administrator_the_office_and_class(office, api_for, client_for, monkeypatch):
    api, files = api_for(office.administrator), list(FrozenFile.objects.values_list("sha256", "content"))

    def outcome(response):
        (booklet,) = response.json()["booklets"]
        return response.json()["complete"], booklet["outcome"]

    assert outcome(api.post(LISTING)) == outcome(api.post(LISTING)) == (False, "running")
    office.run_jobs()
    assert outcome(api.post(LISTING)) == (True, "unchanged")
    assert Verification.objects.count() == 1

    upgrade(monkeypatch)
    assert outcome(api.get(LISTING)) == (False, "not_checked")
    pages = client_for(office.administrator)
    assert "Same verdicts" not in pages.get(reverse("booklets:recheck")).text
    pages.post(reverse("booklets:recheck"))
    office.run_jobs()
    assert outcome(api.get(LISTING)) == (True, "unsafe")
    changes = office.reviewer.get(office.address).json()["recheck"]["changes"]
    assert ("intact", "Full, departure", "pass", "fail") in [
        (c["subject"], c["where"], c["was"], c["now"]) for c in changes
    ]
    assert "Worse than issued" in pages.get(reverse("booklets:recheck")).text
    assert "worse than issued" in pages.get(office.vessel.get_absolute_url()).text
    for person in office.people.values():
        assert "It needs revising" in client_for(person).get(Booklet.objects.get().get_absolute_url()).text
    assert list(FrozenFile.objects.values_list("sha256", "content")) == files


def test_a_booklet_that_cannot_be_calculated_is_listed_and_tried_again(office, api_for, client_for):
    api, file = api_for(office.administrator), QuerySet(FrozenFile).filter(kind="vessel")
    sound = bytes(file.get().content)
    file.update(content=b"damaged")
    api.post(LISTING)
    office.run_jobs()
    (booklet,) = api.get(LISTING).json()["booklets"]
    assert booklet["outcome"] == "not_calculated" and "SHA-256" in booklet["reason"]
    assert "Cannot be recalculated" in client_for(office.people["reviewer"]).get(booklet["page"]).text
    file.update(content=sound)
    api.post(LISTING)
    office.run_jobs()
    assert api.get(LISTING).json()["booklets"][0]["outcome"] == "unchanged"


def test_the_command_rechecks_a_booklet_of_release_1_0_0_without_a_server(tmp_path):
    release = store.FOLDER / "1.0.0"
    metacentre(tmp_path, "restore", release / "backup.zip").check_returncode()
    done = metacentre(tmp_path, "recheck", "--json")
    found = json.loads(done.stdout)
    (booklet,) = found["booklets"]
    assert (found["complete"], booklet["vessel_name"], booklet["issued_version"]) == (
        True,
        store.VESSEL["name"],
        "1.0.0",
    )
    # Her limiting KG now allows for slack tanks, and she has no summer draught. Her verdicts are as they were.
    assert (booklet["outcome"], done.returncode) == ("unsafe", 1)
    assert {change["subject"] for change in booklet["changes"]} == {"limit", "compliance"}

    (database,) = (tmp_path / "data").glob("*.sqlite3")
    with closing(sqlite3.connect(database)) as connection, connection:
        connection.execute("DELETE FROM booklets_verification")
        connection.execute("UPDATE booklets_frozenfile SET content = x'00' WHERE kind = 'results'")
    done = metacentre(tmp_path, "recheck")
    assert done.returncode == 1 and "Cannot be recalculated" in done.stdout
