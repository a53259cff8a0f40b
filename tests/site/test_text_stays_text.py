"""A vessel whose every name is awkward, read back from every page and download."""

import csv
import io
import json
import re
import zipfile
from email.message import Message
from html import unescape
from html.parser import HTMLParser
from unittest import mock

import pytest
from django.core.cache import cache
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import load_workbook

from calc_engine.formats.vessel_file import read_vessel_upload
from stability_site.jobs import runner
from stability_site.reporting.printing import layout
from stability_site.studies.study import STUDIES
from stability_site.vessels.storage.snapshots import snapshot_of
from tests.support.furnished import furnished, run_jobs
from tests.support.pdf import page_texts
from tests.support.routes import addresses, routes

# A formula, the end of an attribute in either quotes, a tag, an entity, mathtext, a plotly template, and a path.
AWKWARD = "=1\"' zq='\"><zq>&lt;$\\zq^$%{x}{{7}}</b>Ωж/../\\"


@pytest.fixture(scope="module")
def site(django_db_setup, django_db_blocker):
    with furnished(AWKWARD, django_db_blocker) as site:
        yield site


class Page(HTMLParser):
    """The names of a page's elements and attributes, its text in and out of drawings, and its charts."""

    def __init__(self, html):
        super().__init__()
        self.names, self.text, self.lettering, self.charts, self._in_drawing = set(), "", "", [], False
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.names |= {tag, *(name for name, _ in attributes)}
        self.charts += [json.loads(value) for name, value in attributes if name == "data-figure"]
        self._in_drawing |= tag == "svg"

    def handle_endtag(self, tag):
        self._in_drawing &= tag != "svg"

    def handle_data(self, data):
        self.text += data
        self.lettering += data if self._in_drawing else ""


def strings_in(value):
    if isinstance(value, dict | list):
        for inner in value.values() if isinstance(value, dict) else value:
            yield from strings_in(inner)
    elif isinstance(value, str):
        yield value


def read_page(html, address):
    page = Page(html)
    assert [name for name in page.names if "zq" in name] == [], address
    assert not re.search(r"&lt;zq|<zq><\$", page.text), f"{address} escapes twice, or unescapes"
    for text in strings_in(page.charts):
        assert "<" not in text.replace("<br>", ""), f"{address}: plotly would read a tag in {text}"
    return page


def file_name(response):
    header = Message()
    header["Content-Disposition"] = response["Content-Disposition"]
    name = header.get_filename()
    assert name and not re.search(r'[/\\"<>]|^\.', name), name
    return name


def get(site, address, role="designer", **query):
    cache.clear()  # the rate limit
    client = (site.rest if address.startswith("/api/") else site.pages)[role]
    return client.get(address, site.query_for(address) | query)


def test_every_page_chart_drawing_and_file_name(db, site):
    pages, names = {}, []
    both = {"condition": list(site.vessel.conditions.values_list("pk", flat=True))}
    for name, parameters in routes().items():
        for address in addresses(site, name, parameters) if name not in ("api-schema", "api-docs") else ():
            role = "administrator" if address.startswith("/people/") else "designer"
            response = get(site, address, role, **(both if name == "conditions:compare" else {}))
            assert "script-src 'self'" in response["Content-Security-Policy"].split("; "), address
            if "Content-Disposition" in response:
                names.append(file_name(response))
            elif response.get("Content-Type", "").startswith("text/html"):
                pages[address] = read_page(response.text, address)
    charted = {unescape(text) for page in pages.values() for text in strings_in(page.charts)}
    assert sum(AWKWARD in page.text for page in pages.values()) > 60
    assert f"{AWKWARD} laden" in charted
    assert any(f"{AWKWARD} hold" in page.lettering for page in pages.values())
    assert sum("Ωж" in name for name in names) > 10


def test_the_live_editor_and_refusals(db, site):
    client, conditions = site.pages["designer"], f"/vessels/{site.vessel.pk}/conditions/"
    item = {"name": AWKWARD, "mass": "400", "lcg": "25", "vcg": "2"}
    cells = {"name": AWKWARD, "tanks": {f"{AWKWARD} tank": {"percent": "50"}}, "items": [item]}
    sent = {"cells": json.dumps(cells), "version": "old", "profile": "true"}
    panels = client.post(f"{conditions}live/", sent).json()["panels"]
    assert AWKWARD in read_page("".join(panels.values()), "live").text
    conflict = client.post(f"{conditions}{site.ids['condition']}/save/", sent).json()
    assert AWKWARD in read_page(conflict["changes"], "conflict").text
    for address, form in {
        f"{conditions}new/": {"name": f"{AWKWARD} laden"},
        f"/vessels/{site.vessel.pk}/sections/lightship/": {"mass": AWKWARD},
        f"/vessels/{site.vessel.pk}/imports/tables/weights/": {"text": f"name,mass\n{AWKWARD},{AWKWARD}"},
    }.items():
        html = client.post(address, form, follow=True).text
        read_page(html, address)
        assert "&lt;zq&gt;" in html
    upload = SimpleUploadedFile("a.json", json.dumps({AWKWARD: AWKWARD}).encode())
    started = client.post("/vessels/import/", {"file": upload})
    runner.run(started.url.partition("=")[2])
    html = client.get(started.url).text
    read_page(html, started.url)
    assert "&lt;zq&gt;" in html


def test_spreadsheets_hold_no_formula(db, site):
    vessel = f"/api/v1/vessels/{site.vessel.pk}"
    condition = f"{vessel}/conditions/{site.ids['condition']}/tables"
    books = [f"{condition}.xlsx", f"{vessel}/imports/tables/fillings/template.xlsx"]
    books += [f"{vessel}/studies/{slug}/tables.xlsx" for slug in STUDIES]
    cells = [
        cell
        for address in books
        for sheet in load_workbook(io.BytesIO(get(site, address).content))
        for row in sheet.iter_rows()
        for cell in row
    ]
    assert [cell.value for cell in cells if cell.data_type == "f"] == []
    assert {f"{AWKWARD} {part}" for part in ("tank", "hold", "cargo", "laden")} <= {cell.value for cell in cells}

    files = [get(site, f"{condition}.csv", table=table) for table in ("weights", "tanks", "criteria")]
    files.append(get(site, f"{vessel}/imports/tables/fillings/template.csv"))
    files.append(get(site, f"{vessel}/studies/tank-tables/tables.csv", table=_first_table(site, vessel)))
    for file in files:
        fields = [field for row in csv.reader(io.StringIO(file.content.decode("utf-8-sig"))) for field in row]
        assert not any(field.startswith("=") for field in fields), file_name(file)
        assert any(field.startswith(f"'{AWKWARD}") for field in fields), file_name(file)


def _first_table(site, vessel):
    return get(site, f"{vessel}/studies/tank-tables/tables/").json()["results"][0]["id"]


def test_the_vessel_file_reads_back(db, site):
    packed = get(site, f"/api/v1/vessels/{site.vessel.pk}/export/").content
    assert all(not re.search(r"(^|/)\.\.(/|$)|^/|\\", name) for name in zipfile.ZipFile(io.BytesIO(packed)).namelist())
    back, given = read_vessel_upload(packed, "vessel.zip").vessel, snapshot_of(site.vessel).vessel
    assert back.model_copy(update={"hull": given.hull}) == given


def test_the_booklet_prints_them_and_fetches_nothing(db, site, tmp_path):
    (tmp_path / "private.css").write_text("body::after { content: 'from the disk' }")
    link = (tmp_path / "private.css").as_uri()
    markup = f'<link rel="stylesheet" href="{link}"><link rel="attachment" href="{link}"><img src="{link}">'
    client, vessel = site.rest["designer"], f"/api/v1/vessels/{site.vessel.pk}"
    notes = [{"title": AWKWARD, "text": markup}]
    assert client.patch(f"{vessel}/sections/booklet/", {"notes": notes, "annex_second_generation": True}).json()
    job = client.post(f"{vessel}/booklets/", {"description": AWKWARD}).json()
    with (
        mock.patch("weasyprint.urls.URLFetcher.fetch", side_effect=AssertionError) as weasyprints_own,
        mock.patch("urllib.request.OpenerDirector.open", side_effect=AssertionError) as opened,
        mock.patch("socket.socket.connect", side_effect=AssertionError) as connected,
        mock.patch.object(layout._Resources, "fetch", autospec=True, side_effect=layout._Resources.fetch) as ours,
    ):
        layout._style.cache_clear()  # so that the fonts are fetched
        run_jobs()
    assert not (weasyprints_own.called or opened.called or connected.called)
    assert ours.called and all(call.args[1].startswith(layout.RESOURCE) for call in ours.call_args_list)
    text = "".join("".join(page_texts(client.get(f"{job['url']}file/").content)).split())
    for part in ("tank", "hold", "cargo", "laden", "vent", "stage", "criterion", "case", "trial"):
        assert "".join(AWKWARD.split()) + part in text, part
    assert '<linkrel="stylesheet"' in text and "fromthedisk" not in text and "&lt;zq" not in text
