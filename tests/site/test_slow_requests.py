"""What would hold up a web process is a job for a browser, and long tables are shown a page at a time."""

import io
import re
import uuid
from html import unescape

import pytest
import trimesh
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import load_workbook

from calc_engine.formats.vessel_file import write_vessel_zip
from calc_engine.model import Snapshot, parse_vessel
from stability_site.jobs.models import Job, JobInput
from stability_site.reporting import paging, spreadsheets, web
from stability_site.reporting.blocks import Column, Details, Matrix, MatrixCell, Table
from stability_site.studies import downloads
from stability_site.vessels import services
from stability_site.vessels.models import Vessel
from stability_site.vessels.storage.snapshots import snapshot_of
from tests.support.booklets import COASTER, box, snapshot, stored
from tests.support.forms import fields_of

OVERLAPPING = [*COASTER["spaces"], {"name": "Void", "boxes": box((25, 35))}]


@pytest.fixture
def browser(signed_in):
    signed_in.defaults["HTTP_ACCEPT"] = "text/html,*/*;q=0.8"
    return signed_in


def upload(source):
    return {"file": SimpleUploadedFile("coaster.zip", write_vessel_zip(source))}


def meshed(content=None, **changes):
    """With a hull file that no test has built yet."""
    mesh = trimesh.creation.box(bounds=[(0, -5, 0), (50, 5, 5)]).subdivide().subdivide()
    content = content or uuid.uuid4().bytes + mesh.export(file_type="stl")[16:]
    vessel = parse_vessel(COASTER | {"hull": {"file": "hull.stl", "units": "m"}} | changes)
    return Snapshot(vessel, {"hull.stl": content})


def test_a_vessel_file_is_imported_by_a_job(browser, run_jobs, client_for, make_user):
    source = meshed()
    address = browser.post("/vessels/import/", upload(source)).url
    assert "Cancel" in browser.get(address).text and not Vessel.objects.exists()
    assert "Still under way" in browser.get("/vessels/import/").text
    assert client_for(make_user("stranger")).get(address).status_code == 404
    assert browser.get("/vessels/import/?job=none").status_code == 404
    run_jobs()
    vessel = Vessel.objects.get()
    assert browser.get(address).url == vessel.get_absolute_url()
    assert snapshot_of(vessel).digest == source.digest and not JobInput.objects.exists()


def test_a_cancelled_import_keeps_nothing(browser, run_jobs):
    address = browser.post("/vessels/import/", upload(snapshot())).url
    browser.post(f"/jobs/{Job.objects.get().pk}/cancel/")
    run_jobs()
    assert not Vessel.objects.exists() and not JobInput.objects.exists()
    assert 'type="file"' in browser.get(address).text


def test_the_job_refuses_what_the_route_refuses_in_the_same_words(api, run_jobs):
    faulty = snapshot(spaces=OVERLAPPING)
    at_once = api.post("/api/v1/vessels/", upload(faulty), "multipart")
    queries = ("", "?accept_faults=true")
    jobs = [api.post(f"/api/v1/vessel-imports/{query}", upload(faulty), "multipart") for query in queries]
    assert [response.status_code for response in (at_once, *jobs)] == [400, 202, 202]
    run_jobs()
    refused, accepted = (api.get(job["Location"]).json() for job in jobs)
    assert refused["problems"] == at_once.json()["problems"] != []
    assert api.get(accepted["result"]["url"]).json()["id"] == Vessel.objects.get().pk


@pytest.mark.parametrize("limit", [{"PAGE_BUILDING_BYTES": 100}, {"PAGE_BUILDING_SECONDS": -1}])
def test_a_page_waits_for_one_job_to_build_a_heavy_ship(browser, user, run_jobs, settings, limit):
    ((name, value),) = limit.items()
    setattr(settings, name, value)
    address = services.create_vessel(user, meshed(), check=False).get_absolute_url()
    assert [browser.get(address).status_code for _ in range(2)] == [202, 202] and Job.objects.count() == 1
    run_jobs()
    assert "encloses 2500 m³" in browser.get(address).text


def test_a_script_is_answered_at_once_however_heavy_the_ship(signed_in, api, user, settings):
    settings.PAGE_BUILDING_BYTES = 100
    for client, address in ((signed_in, "/vessels/{}/"), (api, "/api/v1/vessels/{}/overview/")):
        vessel = services.create_vessel(user, meshed(), check=False)
        assert "encloses 2500 m³" in client.get(address.format(vessel.pk)).text
    assert not Job.objects.exists()


def test_a_heavy_file_that_is_refused_is_not_read_again_by_the_page(
    browser, api, user, run_jobs, settings, monkeypatch
):
    settings.PAGE_BUILDING_BYTES = 100
    broken = meshed(b"solid nothing\n" * 20)
    first, second = (services.create_vessel(user, broken, check=False) for _ in range(2))
    (fault,) = api.get(f"/api/v1/vessels/{first.pk}/overview/").json()["faults"]
    assert browser.get(second.get_absolute_url()).status_code == 202
    run_jobs()
    monkeypatch.setattr("calc_engine.formats.solids.load_solid", None)
    (shown,) = browser.get(second.get_absolute_url()).context["faults"]
    assert (shown.field, shown.message) == (fault["field"], fault["message"])


def test_a_heavy_change_is_held_until_it_is_built_and_comes_back_if_that_is_given_up(browser, user, run_jobs, settings):
    vessel = services.create_vessel(user, meshed())
    address = f"/vessels/{vessel.pk}/sections/hull/"
    typed = fields_of(browser.get(address)) | {"hull.scale": "1.01"}
    settings.PAGE_BUILDING_BYTES = 100
    assert (
        "too long to draw"
        in browser.post(f"{address}?preview", typed, HTTP_ACCEPT="*/*", HTTP_HX_TARGET="preview").text
    )
    held = fields_of(browser.post(address, typed))
    browser.post(f"/jobs/{Job.objects.get().pk}/cancel/")
    returned = browser.post(address, held | {"_given_up": "1"})
    assert "Not saved" in returned.text and fields_of(returned)["hull.scale"] == ["1.01"]
    held = fields_of(browser.post(address, fields_of(returned)))
    run_jobs()
    assert snapshot_of(vessel).vessel.hull.scale == 1
    assert browser.post(address, held).status_code == 302
    assert snapshot_of(vessel).vessel.hull.scale == 1.01


def test_an_uploaded_table_is_held_too(browser, user, run_jobs, settings):
    settings.PAGE_BUILDING_BYTES = 100
    vessel = services.create_vessel(user, meshed(), check=False)
    address = f"/vessels/{vessel.pk}/imports/tables/openings/"
    table = SimpleUploadedFile("vents.csv", b"name,x,y,z,kind\nNew vent,10,2,7,unprotected\n")
    waiting = browser.post(address, fields_of(browser.get(address)) | {"file": table})
    assert waiting.status_code == 202
    run_jobs()
    assert "New vent" in browser.post(address, fields_of(waiting)).text


def cells(content):
    return [[cell.value for row in sheet for cell in row] for sheet in load_workbook(io.BytesIO(content))]


def test_a_large_workbook_is_a_job_for_a_browser_and_for_a_client_that_asks(browser, api, user, run_jobs, monkeypatch):
    study = f"/vessels/{stored(user).pk}/studies/tank-tables/"
    api.post(f"/api/v1{study}")
    run_jobs()
    assert browser.get(f"{study}tables.xlsx").status_code == 200
    monkeypatch.setattr(downloads, "MOST_CELLS_AT_ONCE", 10)
    at_once, page = api.get(f"/api/v1{study}tables.xlsx"), browser.get(f"{study}tables.xlsx").url
    assert page == f"/jobs/{api.post(f'/api/v1{study}tables.xlsx').json()['id']}/"
    assert api.post(f"/api/v1{study}tables.csv?table=none").status_code == 404
    run_jobs()
    written = browser.get(f"{page}file/")
    assert cells(written.content) == cells(at_once.content)
    assert written["Content-Disposition"] == at_once["Content-Disposition"]
    monkeypatch.setattr(paging, "ROWS_A_PAGE", 2)
    assert "Rows 3 to 4 of 5" in browser.get(f"{study}?rows=soundings-1&page=2").text


def test_text_that_a_workbook_could_take_for_something_else_stays_text():
    texts = ["=1+1", "{=1+1}", "<r><t>x</t></r>", "<r>&</r>", "mailto:a", "007", " a "]
    content = spreadsheets.tables_xlsx([Table("t", [Column("Name", kind="text")], [[text] for text in texts])])
    _, *read = load_workbook(io.BytesIO(content)).worksheets[0]["A"]
    assert [(cell.value, cell.data_type, cell.hyperlink) for cell in read] == [(text, "s", None) for text in texts]
    assert read[0].quotePrefix


def numbered(name, count):
    return Table(name, [Column("Row", kind="text")], [[f"{name} {place}"] for place in range(count)])


def test_following_next_shows_every_row_once():
    blocks, query, seen = [numbered("a", 2 * paging.ROWS_A_PAGE + 1)], {"trim": "1"}, []
    for _ in range(3):
        html = web.render(blocks, paging=paging.Paging(query))
        seen += re.findall(r">(a \d+)<", html)
        link = re.search(r'href="\?([^"#]*)#rows-a">Next', html)
        query = dict(pair.split("=") for pair in unescape(link[1]).split("&")) if link else query
    assert seen == [row[0] for row in blocks[0].rows] and link is None and query["trim"] == "1"
    for page, first in (("0", 0), ("x", 0), ("9" * 5000, 2 * paging.ROWS_A_PAGE)):
        assert f">a {first}<" in web.render(blocks, paging=paging.Paging({"rows": "a", "page": page}))


def test_folded_tables_of_a_crowded_page_are_sent_only_when_asked_for():
    blocks = [Details(name, [numbered(name, paging.MOST_ROWS_UNFOLDED)]) for name in "ab"]
    html = web.render(blocks, paging=paging.Paging({"rows": "b"}))
    assert ">b 0<" in html and ">a 0<" not in html and "?rows=a&amp;page=1" in html


def test_a_page_of_passes_says_where_the_failures_are():
    statuses = ["pass"] * 2 * paging.ROWS_A_PAGE + ["fail"]
    table = Table("t", [Column("Result", kind="status")], [[status] for status in statuses])
    matrix = Matrix("t", statuses, ["Laden"], [[MatrixCell("", None, status)] for status in statuses])
    for block in (table, matrix):
        assert re.search(r"do not pass: <a [^>]*>3</a></strong>", web.render([block], paging=paging.Paging({})))
