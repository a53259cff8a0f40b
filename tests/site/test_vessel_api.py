import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from trimesh.creation import box as box_mesh

from calc_engine.model import parse_vessel
from stability_site.vessels.editing import sections
from stability_site.vessels.models import Vessel
from stability_site.vessels.storage.snapshots import snapshot_of
from tests.support.pontoon import PONTOON, stored, tank
from tests.support.vessels import member

VESSELS = "/api/v1/vessels/"


@pytest.fixture
def vessel(user):
    return stored(user)


@pytest.fixture
def at(vessel):
    return f"{VESSELS}{vessel.pk}/"


def stl(length):
    return SimpleUploadedFile("hull.stl", box_mesh(bounds=[(0, -5, 0), (length, 5, 5)]).export(file_type="stl"))


def test_a_vessel_is_created_from_json_and_exported_equal(api):
    created = api.post(VESSELS, PONTOON)
    assert (created.status_code, created.json()["role"]) == (201, "designer")
    exported = api.get(created["Location"] + "export/?format=json").json()
    assert parse_vessel(exported) == parse_vessel(PONTOON)


def test_a_hull_file_is_uploaded_used_and_carried_through_a_zip(api, at, vessel):
    hull = {"file": "hull.stl", "units": "m"}
    assert "upload it first" in api.put(at + "sections/hull/", hull).json()["message"]
    file = api.post(at + "files/", {"file": stl(52)}, format="multipart").json()
    assert api.put(at + "sections/hull/", hull).status_code == 200
    assert api.delete(f"{at}files/{file['id']}/").status_code == 409
    assert api.post(at + "files/", {"file": stl(5000)}, format="multipart").status_code == 400
    assert api.get(f"{at}files/{file['id']}/content/").content == stl(52).read()
    archive = SimpleUploadedFile("pontoon.zip", api.get(at + "export/").content)
    imported = api.post(VESSELS, {"file": archive}, format="multipart").json()
    assert snapshot_of(Vessel.objects.get(pk=imported["id"])).digest == snapshot_of(vessel).digest


def test_a_condition_is_never_overwritten_unawares(api, at):
    listed = api.get(at + "conditions/").json()["results"][0]
    address = f"{at}conditions/{listed['id']}/"
    read = api.get(address)
    for blind in (api.put(address, {"name": "Blind"}), api.patch(address, {"notes": "Blind"}), api.delete(address)):
        assert (blind.status_code, blind.json()["code"]) == (428, "precondition_required")
    first = api.patch(address, {"tanks": {"A": None, "B": 40}}, HTTP_IF_MATCH=read["ETag"])
    assert first.json()["tanks"] == {"B": 40}
    assert api.put(address, {"name": "Late"}, HTTP_IF_MATCH=read["ETag"]).status_code == 412
    assert api.put(address, read.json()).status_code == 412
    assert api.put(address, first.json() | {"name": "Renamed"}).json()["id"] == listed["id"]
    assert api.delete(address, HTTP_IF_MATCH="*").status_code == 204


def test_every_section_can_be_sent_back_as_it_was_read(api, at, vessel):
    for key in sections.all_keys():
        read = api.get(f"{at}sections/{key}/")
        sent = api.put(
            f"{at}sections/{key}/", read.content, content_type="application/json", HTTP_IF_MATCH=read["ETag"]
        )
        assert (sent.status_code, sent["ETag"]) == (200, read["ETag"]), key
    assert vessel.events.count() == 1


def test_a_section_is_patched_checked_and_restored(api, at):
    address = at + "sections/lightship/"
    assert api.patch(address, {"vcg": 2.2}).json()["mass"] == 400
    assert api.patch(address, {"vcg": 2.3}, HTTP_IF_MATCH='"stale"').status_code == 412
    assert api.patch(address, {"mas": 1}).json()["problems"][0]["field"] == "mas"
    assert api.patch(address, {"mass": 9000}).status_code == 400
    assert api.put(address).status_code == 400
    assert api.delete(address).status_code == 204
    assert api.get(address).json() is None
    assert api.patch(at, {"name": "Renamed"}).json()["name"] == "Renamed"


def test_spaces_and_their_capacities(api, at):
    wing = tank("Wing P", (30, 40)) | {"boxes": [{"x": ["#60", "#80"], "y": [3, 9], "z": [0, 9]}]}
    assert api.post(at + "spaces/?mirrored=true", wing).status_code == 201
    assert api.post(at + "spaces/", wing).json()["problems"][0]["field"] == "name"
    twin = api.get(at + "overview/").json()["spaces"][-1]
    assert (twin["name"], twin["capacity"]) == ("Wing S", pytest.approx(100))
    assert twin["centroid"] == pytest.approx([35, -4, 2.5])
    first = api.get(at + "spaces/").json()["results"][0]
    assert api.delete(f"{at}spaces/{first['id']}/").status_code == 409


@pytest.mark.parametrize("route", ["", "spaces/", "conditions/", "sections/hull/", "members/", "files/", "copy/"])
def test_roles(route, at, vessel, make_user, api_for):
    checker, reviewer = (api_for(member(make_user, vessel, role)) for role in ("checker", "reviewer"))
    assert checker.get(at + route).status_code == (405 if route == "copy/" else 200)
    assert {send(at + route).status_code for send in (checker.post, checker.put, checker.delete)} == {403}
    for outsider in (reviewer, api_for(make_user("stranger"))):
        assert outsider.get(at + route).status_code == 404
        assert outsider.get(VESSELS).json()["count"] == 0


def test_rows_of_another_vessel_are_not_reached_by_id(api, at, make_user):
    theirs = stored(make_user("other"))
    for route, rows in (("spaces", theirs.spaces), ("conditions", theirs.conditions), ("members", theirs.memberships)):
        assert api.get(f"{at}{route}/{rows.first().pk}/").status_code == 404


def test_members_and_the_audit_trail(api, at, make_user):
    make_user("maria")
    added = api.post(at + "members/", {"username": "maria", "role": "checker"}).json()
    assert api.put(f"{at}members/{added['id']}/", {"role": "reviewer"}).json()["role"] == "reviewer"
    assert api.delete(f"{at}members/{added['id']}/").status_code == 204
    trail = [(event["user"], event["action"]) for event in api.get(at + "audit/").json()["results"]]
    assert trail == [("designer", action) for action in ("member.removed", *["member.set"] * 2, "vessel.created")]


def test_listing_takes_the_same_queries_at_ten_times_the_size(api, user):
    def queries(size):
        vessel = stored(user, conditions=[{"name": f"C{i}", "tanks": {"A": i}} for i in range(size)])
        with CaptureQueriesContext(connection) as captured:
            assert api.get(f"{VESSELS}{vessel.pk}/conditions/").json()["count"] == size
        return len(captured)

    queries(1)  # a token's first use is recorded
    assert queries(3) == queries(30)
