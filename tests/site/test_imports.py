"""Importing geometry and tables, over REST and through the pages."""

import json
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from calc_engine.formats.vessel_file import read_vessel_upload, write_vessel_zip
from calc_engine.geometry.booleans import box_mesh
from calc_engine.model import Snapshot, parse_vessel
from calc_engine.ship import build_ship
from stability_site.imports.models import Content, GeometryImport
from stability_site.imports.tables import KINDS
from stability_site.vessels import services
from stability_site.vessels.storage.snapshots import snapshot_of
from tests.support.geometry_files import GF, VOLUME, binary_stl, hull
from tests.support.ships import box, tank
from tests.support.vessels import member

OPEN_HULL_IN_MM = binary_stl(hull("deck")[:, ::-1] * 1000)
TANKS = (
    "Name,x aft,x fwd,y from,y to,Bottom,Top,Content,Density\nA,20,30,0,6,0,2,ballast,1.025\nB,{},40,0,6,0,2,fuel,0.9\n"
)


def new_vessel(user, **keys):
    particulars = {"name": "Coaster", "length_bp": 60, "breadth": 12, "depth": 6}
    return services.create_vessel(user, Snapshot(parse_vessel(particulars | keys)))


@pytest.fixture
def vessel(user):
    return new_vessel(user)


@pytest.fixture
def barge(user):
    keys = {"hull": {"boxes": [box([0, 60], [-6, 6], [0, 6])]}, "spaces": [tank("Aft", [0, 4], [-6, 6], [0, 2])]}
    condition = {"name": "Departure", "items": [{"name": "Crew", "mass": 1, "lcg": 5, "vcg": 7}]}
    return new_vessel(user, **keys, lightship={"mass": 500, "lcg": 30, "vcg": 3}, conditions=[condition])


def route(vessel, path):
    return f"/api/v1/vessels/{vessel.pk}/imports/{path}"


@pytest.fixture
def upload(api, run_jobs):
    def send(vessel, data, name="hull.stl", **fields):
        job = api.post(
            route(vessel, "geometry/"), {"file": SimpleUploadedFile(name, data), **fields}, format="multipart"
        )
        assert job.status_code == 202, job.content
        run_jobs()
        return api.get(route(vessel, f"geometry/{api.get(job['Location']).json()['result']['import']}/")).json()

    return send


def confirm(api, vessel, draft, **body):
    return api.post(route(vessel, f"geometry/{draft['id']}/confirm/"), body, format="json")


def test_a_hull_changes_nothing_until_it_is_confirmed(api, vessel, upload, signed_in):
    draft = upload(vessel, OPEN_HULL_IN_MM)
    assert (draft["state"], draft["preview"]["placement"]["units"]) == ("ready", "mm")
    assert snapshot_of(vessel).vessel.hull is None

    assert confirm(api, vessel, draft).json() == {"file": "hull.ply"}
    exported = read_vessel_upload(write_vessel_zip(snapshot_of(vessel)), "a.zip")
    assert build_ship(exported).hull.volume == pytest.approx(VOLUME)
    assert not GeometryImport.objects.exists() and not Content.objects.exists()

    file = vessel.files.get()
    assert b"Closed the open deck" in signed_in.get(reverse("imports:report", args=[vessel.pk, file.pk])).content
    assert signed_in.get(reverse("imports:original", args=[vessel.pk, file.pk])).content == OPEN_HULL_IN_MM


def test_another_placement_is_previewed_before_it_can_be_confirmed(api, vessel, upload, run_jobs):
    draft = upload(vessel, OPEN_HULL_IN_MM)
    again = route(vessel, f"geometry/{draft['id']}/preview/")
    assert api.post(again, {"placement": {"scale": -1}}, format="json").status_code == 400
    assert (
        api.post(again, {"placement": {"units": "mm", "scale": 1.05, "offset": [0, 0, 0]}}, format="json").status_code
        == 202
    )
    assert confirm(api, vessel, draft).status_code == 409
    run_jobs()
    confirm(api, vessel, draft)
    assert build_ship(snapshot_of(vessel)).hull.volume == pytest.approx(1.05**3 * VOLUME)


def test_a_refusal_shows_where(api, vessel, upload, signed_in):
    draft = upload(vessel, binary_stl(hull("bottom")), placement=json.dumps({"bow": "x", "up": "z"}))
    assert draft["state"] == "refused"
    assert draft["preview"]["faults"][0]["at"][2] == 0
    scene = signed_in.get(reverse("imports:scene", args=[vessel.pk, draft["id"]])).json()
    assert any(point["group"] == "Fault" for point in scene["points"])
    assert confirm(api, vessel, draft).status_code == 409

    unreadable = upload(vessel, b"nonsense", "a.doc")
    assert (
        b"not one that can be read"
        in signed_in.get(reverse("imports:preview", args=[vessel.pk, unreadable["id"]])).content
    )
    assert api.delete(route(vessel, f"geometry/{unreadable['id']}/")).status_code == 204


@pytest.mark.parametrize("reaches_deck", [False, True])
def test_a_hull_that_ends_at_its_waterline_stays_marked(api, vessel, upload, reaches_deck):
    confirm(api, vessel, upload(vessel, binary_stl(hull("deck") - (0, 0, 6))), reaches_deck=reaches_deck)
    assert build_ship(snapshot_of(vessel)).wetted_only != reaches_deck


def test_a_gf_file_brings_its_tanks_and_critical_points(api, vessel, upload):
    draft = upload(vessel, GF, "barge.gf")
    assert confirm(api, vessel, draft, tanks=["Other"]).status_code == 400
    assert confirm(api, vessel, draft, tanks=["FUEL.S"], points={"Vent": "weathertight"}).status_code == 200
    ship = build_ship(snapshot_of(vessel))
    assert ship.spaces["FUEL.S"].capacity == pytest.approx(1176 * 0.3048**3)
    liquid = ship.vessel.spaces[0].tank
    assert (liquid.content, liquid.density, liquid.sounding_pipe[0]) == ("fuel_oil", 0.87, (15.24, -1.524, 0))
    assert (ship.vessel.openings[0].at, ship.vessel.openings[0].kind) == ((9.144, -3.048, 7.62), "weathertight")


def test_a_space_gets_a_new_shape_and_keeps_the_rest(api, barge, upload):
    draft = upload(barge, binary_stl(box_mesh((0, 5000), (-2000, 2000), (0, 1000)).triangles), target="space")
    assert confirm(api, barge, draft).status_code == 400
    assert confirm(api, barge, draft, details={"name": "Aft"}).status_code == 200
    space = build_ship(snapshot_of(barge)).spaces["Aft"]
    assert (space.capacity, space.space.tank.content) == (pytest.approx(20), "ballast")


def test_the_page_confirms_only_what_was_seen(signed_in, vessel, run_jobs):
    file = SimpleUploadedFile("hull.stl", OPEN_HULL_IN_MM)
    page = signed_in.post(reverse("imports:geometry", args=[vessel.pk]), {"file": file}).url
    run_jobs()
    values = {
        "units": "mm",
        "scale": 1,
        "bow": "x",
        "up": "z",
        "offset_x": 1,
        "offset_y": 0,
        "offset_z": 0,
        "confirm": "",
    }
    for expected in (page, vessel.get_absolute_url()):
        assert snapshot_of(vessel).vessel.hull is None
        assert signed_in.post(page, values | {"seen": GeometryImport.objects.get().job_id}).url == expected
        run_jobs()
    assert build_ship(snapshot_of(vessel)).hull.bounds[0][0] == 1


def test_only_a_designer_imports(api_for, client_for, make_user, vessel, upload):
    draft = upload(vessel, OPEN_HULL_IN_MM)
    checker, stranger = member(make_user, vessel, "checker"), make_user("stranger")
    for person, status in ((checker, 403), (stranger, 404)):
        assert confirm(api_for(person), vessel, draft).status_code == status
        assert api_for(person).post(route(vessel, "tables/tanks/"), {"text": "a"}, format="json").status_code == status
        assert client_for(person).post(reverse("imports:discard", args=[vessel.pk, draft["id"]])).status_code == status
    other = new_vessel(stranger)
    assert client_for(stranger).get(reverse("imports:scene", args=[other.pk, draft["id"]])).status_code == 404


def test_a_table_goes_in_whole_or_not_at_all(api, barge):
    def send(text, **options):
        return api.post(route(barge, "tables/tanks/"), {"text": text, **options}, format="json")

    assert send(TANKS.format("3O")).json()["problems"][0]["field"] == "row 3, column B (x aft)"
    assert re.search(r"row 3 \(B\): .*overlaps", send(TANKS.format(29)).json()["message"])
    assert [entry["row"] for entry in send(TANKS.format(30), preview=True).json()["entries"]] == [2, 3]
    assert barge.spaces.count() == 1
    assert send(TANKS.format(30)).json()["imported"]
    assert build_ship(snapshot_of(barge)).spaces["B"].capacity == pytest.approx(120)


def test_weights_and_fillings_go_into_a_condition(api, barge):
    def send(kind, text, **options):
        response = api.post(route(barge, f"tables/{kind}/"), {"text": text, **options}, format="json")
        return response.status_code, snapshot_of(barge).vessel.conditions

    weights = "name\tmass\tlcg\tvcg\nCoal\t90\t30\t2"
    assert send("weights", weights)[0] == 400
    assert [item.name for item in send("weights", weights, condition="Departure")[1][0].items] == ["Crew", "Coal"]
    assert len(send("weights", weights, condition="Departure", replace=True)[1][0].items) == 1
    assert send("fillings", "tank,mass\nAft,9999", condition="Arrival")[0] == 400
    assert send("fillings", "tank,mass\nAft,9", condition="Arrival")[1][1].tanks["Aft"].mass == 9


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("kind", KINDS)
def test_each_template_imports_as_it_is(api, barge, kind, suffix):
    file = SimpleUploadedFile(f"a.{suffix}", api.get(route(barge, f"tables/{kind}/template.{suffix}")).content)
    response = api.post(route(barge, f"tables/{kind}/"), {"file": file, "condition": "New"}, format="multipart").json()
    assert (response.get("notes"), len(response["entries"])) == ([], 1 if kind == "fillings" else 2)


def test_the_table_page_previews_a_file_and_then_imports_it(signed_in, barge):
    page = reverse("imports:table", args=[barge.pk, "tanks"])
    shown = signed_in.post(page, {"file": SimpleUploadedFile("a.csv", TANKS.format(30).encode("utf-16")), "import": ""})
    assert barge.spaces.count() == 1
    signed_in.post(page, {"held": shown.context["form"]["held"].value(), "seen": shown.context["seen"], "import": ""})
    assert barge.spaces.count() == 3
