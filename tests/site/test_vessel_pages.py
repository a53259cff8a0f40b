import io
import random

import numpy as np
import pytest
import trimesh
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from PIL import Image

from calc_engine.geometry.mesh import Mesh
from stability_site.vessels import navigation, services
from stability_site.vessels.editing import sections
from stability_site.vessels.models import Vessel
from stability_site.vessels.presenting.scene3d import thinned
from stability_site.vessels.storage.snapshots import snapshot_of
from tests.support.forms import fields_of, invalid_fields
from tests.support.pontoon import stored, tank
from tests.support.vessels import member

LISTS = ("overview", "arrangement", "scene", "spaces", "openings", "members", "audit")


@pytest.fixture
def vessel(user):
    return stored(user)


def url(name, vessel, *more):
    return reverse(f"vessels:{name}", args=[vessel.pk, *more])


def submit(client, address, changes, page=None):
    return client.post(address, fields_of(page or client.get(address)) | changes)


def readable(vessel):
    return [
        *(url(name, vessel) for name in LISTS),
        *(url("section", vessel, key) for key in sections.all_keys()),
        url("space", vessel, vessel.spaces.first().pk),
        url("opening", vessel, vessel.openings.first().pk),
        url("export", vessel, "yaml"),
    ]


def test_who_may_open_and_change_each_page(vessel, make_user, client_for):
    checker, reviewer = (client_for(member(make_user, vessel, role)) for role in ("checker", "reviewer"))
    stranger = client_for(make_user("stranger"))
    for address in readable(vessel):
        assert [client.get(address).status_code for client in (checker, reviewer, stranger)] == [200, 404, 404], address
        assert checker.post(address).status_code in (403, 405), address
    for address in (url("copy", vessel), url("delete", vessel), url("delete_space", vessel, vessel.spaces.last().pk)):
        assert [client.post(address).status_code for client in (checker, reviewer, stranger)] == [403, 404, 404]
    assert "Pontoon" not in stranger.get("/").text
    assert client_for(make_user("admin", is_superuser=True)).get(url("delete", vessel)).status_code == 200


def test_a_space_is_not_reached_through_another_vessel(vessel, make_user, signed_in):
    theirs = stored(make_user("other")).spaces.first()
    assert signed_in.get(url("space", vessel, theirs.pk)).status_code == 404
    assert signed_in.get(url("new_space", vessel), {"like": theirs.pk}).status_code == 404


def test_the_overview_leads_from_a_new_vessel_to_her_lightship(signed_in, user):
    main = {"name": "Barge", "length_bp": "40", "breadth": "10", "depth": "3"}
    assert invalid_fields(submit(signed_in, "/vessels/new/", main | {"depth": ""})) == ["depth"]
    submit(signed_in, "/vessels/new/", main)
    vessel = Vessel.objects.get()
    for name in set(LISTS) - {"scene"}:
        assert signed_in.get(url(name, vessel)).status_code == 200

    def next_step():
        return navigation.next_step(navigation.steps(vessel, snapshot_of(vessel)))

    submit(signed_in, next_step().url, {})
    assert next_step().title == "Spaces and tanks"
    wing = {"name": "Wing", "boxes.0.x.0": "10", "boxes.0.x.1": "20", "boxes.0.y.1": "3 P", "_mirrored": "on"}
    submit(signed_in, url("new_space", vessel) + "?tank", wing | {"tank.content": "ballast", "tank.density": "1.025"})
    assert "2 tanks holding 120 m³" in signed_in.get(url("overview", vessel)).text
    submit(signed_in, url("new_opening", vessel), {"name": "V", "at.0": 5, "at.1": 4, "at.2": 4, "kind": "unprotected"})
    assert next_step().title == "Lightship"


def test_a_conflict_keeps_what_was_typed_and_shows_what_it_would_replace(vessel, signed_in, user):
    address = url("section", vessel, "lightship")
    opened = signed_in.get(address)
    services.save_section(vessel, user, "lightship", {"mass": 444, "lcg": 25, "vcg": 2})
    refused = submit(signed_in, address, {"lightship.vcg": "2.50"}, opened)
    assert "someone else has changed this" in refused.text
    assert "444" in refused.text
    assert fields_of(refused)["lightship.vcg"] == ["2.50"]
    assert snapshot_of(vessel).vessel.lightship.mass == 444
    assert submit(signed_in, address, {}, refused).status_code == 302
    assert snapshot_of(vessel).vessel.lightship.vcg == 2.5


def test_a_fault_elsewhere_is_saved_only_when_asked_and_then_shown(vessel, signed_in):
    address = url("space", vessel, vessel.spaces.get(name="A").pk)
    refused = submit(signed_in, address, {"boxes.0.x.1": "5"})
    assert "would leave a fault elsewhere" in refused.text
    assert submit(signed_in, address, {"_accept_faults": "on"}, refused).status_code == 302
    assert "Conditions › Ballast" in signed_in.get(url("overview", vessel)).text


def test_a_problem_in_a_list_section_is_at_its_row(vessel, signed_in):
    row = {"windage": "n", "windage.n.name": "House", "windage.n.points": "0 5\n4 9\n4 5\n0 9"}
    refused = submit(signed_in, url("section", vessel, "windage"), row)
    assert invalid_fields(refused) == ["windage.0.points"]


def test_a_preview_draws_the_draft_and_saves_nothing(vessel, signed_in):
    draft = fields_of(signed_in.get(url("new_space", vessel))) | {"boxes.0.x.0": "#60", "boxes.0.x.1": "99"}
    drawn = signed_in.post(url("new_space", vessel) + "?preview", draft).text
    assert "1000.0" in drawn
    assert "<svg" in drawn
    assert vessel.spaces.count() == 3


def test_spaces_that_overlap_can_still_be_opened(user, signed_in):
    vessel = stored(user, check=False, spaces=[tank("A", (0, 12)), tank("B", (10, 20))], damage_cases=[])
    address = url("space", vessel, vessel.spaces.last().pk)
    assert address in signed_in.get(url("spaces", vessel)).text
    assert submit(signed_in, address, {"boxes.0.x.0": "12"}).status_code == 302


def test_a_logo_is_uploaded_kept_and_removed(vessel, signed_in):
    address, picture = url("section", vessel, "booklet"), io.BytesIO()
    Image.new("RGB", (4, 4)).save(picture, "PNG")
    refused = submit(signed_in, address, {"booklet.logo": SimpleUploadedFile("logo.png", b"no picture")})
    assert invalid_fields(refused) == ["booklet.logo"]
    submit(signed_in, address, {"booklet.logo": SimpleUploadedFile("logo.png", picture.getvalue())})
    assert "base64" not in str(vessel.events.first().changes)
    submit(signed_in, address, {"booklet.office": "Office"})
    assert snapshot_of(vessel).vessel.booklet.logo.startswith("data:image/png")
    submit(signed_in, address, {"booklet.logo": ""})
    assert snapshot_of(vessel).vessel.booklet.logo == ""


def test_import_names_the_fault_and_keeps_nothing(signed_in, run_jobs):
    text = b"format: 1\nname: X\nlength_bp: 10\nbreadth: 2\ndepht: 1\n"
    started = signed_in.post("/vessels/import/", {"file": SimpleUploadedFile("x.yaml", text)})
    run_jobs()
    page = signed_in.get(started.url)
    assert "did you mean &#x27;depth&#x27;" in page.text
    assert not Vessel.objects.exists()


def test_the_last_designer_stays(vessel, signed_in, make_user):
    address = url("members", vessel)
    assert "only designer" in signed_in.post(address, {"username": "designer", "_remove": ""}).text
    make_user("second")
    signed_in.post(address, {"username": "second", "role": "designer"})
    assert signed_in.post(address, {"username": "designer", "_remove": ""}).url == "/"
    assert signed_in.get(address).status_code == 404


def test_names_stay_text(user, signed_in):
    name = "<img src=x>"
    vessel = stored(user, name=name, spaces=[tank(name, (0, 9))], conditions=[], openings=[], damage_cases=[])
    pages = [url(page, vessel) for page in set(LISTS) - {"scene"}] + ["/", url("space", vessel, vessel.spaces.get().pk)]
    for address in pages:
        assert name not in signed_in.get(address).text, address


def test_queries_do_not_grow_with_vessels_or_spaces(user, signed_in):
    def queries(size):
        spaces = [tank(f"T{i}", (i, i + 1)) for i in range(size)]
        for _ in range(size // 2):
            vessel = stored(user, spaces=spaces, conditions=[], openings=[], damage_cases=[])
        counts = []
        for address in ["/", *(url(name, vessel) for name in LISTS)]:
            with CaptureQueriesContext(connection) as captured:
                signed_in.get(address)
            counts.append(len(captured))
        return counts

    assert queries(2) == queries(20)


def test_a_heavy_mesh_is_thinned_and_keeps_its_shape():
    ball = trimesh.creation.icosphere(6)
    mesh = thinned(Mesh(np.asarray(ball.vertices) * (50, 8, 5), np.asarray(ball.faces)), 10_000)
    assert 2000 < len(mesh.faces) <= 10_000
    assert mesh.volume == pytest.approx(4 / 3 * np.pi * 50 * 8 * 5, rel=0.01)


def test_mistyped_forms_are_answered_and_leave_the_vessel_sound(vessel, signed_in):
    chance = random.Random(5)
    slips = ["", " ", "-1", "0", "1e400", "nan", "1,5", "#", "#9999999", "2 S", "A", "Hold", "]", "x" * 300, "1 2\n3"]
    addresses = [url("space", vessel, pk) for pk in vessel.spaces.values_list("pk", flat=True)]
    addresses += [url("opening", vessel, vessel.openings.get().pk)]
    addresses += [url("section", vessel, key) for key in sections.all_keys()]
    for address in addresses:
        fields = fields_of(signed_in.get(address))
        names = sorted(name for name in fields if not name.endswith(("_version", "token")))
        for _ in range(3 if names else 0):
            answer = signed_in.post(address, fields | {chance.choice(names): chance.choice(slips)})
            assert answer.status_code == 302 or "Not saved" in answer.text, address
    assert services.faults(snapshot_of(vessel)) == []
